/**
 * Reading a bow-tie, by the rules of the server's bow_tie/lines.py.
 * Its centre is an OR of lines, and a line is an AND of one threat and the failures of its barriers.
 */
import { isConstraint } from "./dynamic";
import { elementOf } from "./graph";
import type { EventTree, Gate, Model, SharedBarrier } from "./types";

export interface Line {
  side: "threat" | "consequence";
  /** The bow-tie's id. */
  tree: string;
  /** The input of the centre, or the id of the line to a consequence. */
  id: string;
  /** The threat's gate or event, or the consequence's end state. */
  subject: string;
  barriers: string[];
}

/** A model, or an edit in the making. */
export interface Source {
  gate(id: string): Gate | undefined;
  tree(id: string): EventTree | undefined;
  barriers: Iterable<[string, SharedBarrier]>;
}

export const sourceOf = (model: Model): Source => ({
  gate: (id) => model.gates[id],
  tree: (id) => model.event_trees[id],
  barriers: Object.entries(model.barriers),
});

/** Its threats' lines, then those to its consequences. */
export function readLines(source: Source, tree: string): Line[] {
  const { initiator, consequences = [] } = source.tree(tree) ?? {};
  if (!initiator?.centre) return [];
  const barrierOf = new Map([...source.barriers].map(([id, { gate }]) => [gate, id]));
  const top = source.gate(initiator.centre);
  const counted = (inputs: string[] = []) => inputs.filter((input) => !isConstraint(source.gate(input)));
  const threats = [...new Set(top?.type === "or" ? counted(top.inputs) : [initiator.centre])].map((id): Line => {
    const gate = source.gate(id);
    const inputs = gate?.type === "and" ? counted(gate.inputs) : [];
    const causes = inputs.filter((input) => !barrierOf.has(input));
    const subject = causes.length > 1 ? undefined : (causes[0] ?? inputs[0]);
    const failures = subject ? new Set(inputs.toSpliced(inputs.indexOf(subject), 1)) : [];
    const barriers = [...failures].flatMap((input) => barrierOf.get(input) ?? []);
    return { side: "threat", tree, id, subject: subject ?? id, barriers };
  });
  const ends = consequences.map(
    ({ id, consequence, layers = [] }): Line => ({
      side: "consequence",
      tree,
      id,
      subject: consequence,
      barriers: layers,
    }),
  );
  return [...threats, ...ends];
}

export const linesOf = (model: Model, tree: string): Line[] => readLines(sourceOf(model), tree);

export const allLines = (model: Model): Line[] => Object.keys(model.event_trees).flatMap((id) => linesOf(model, id));

/** What a threat or a consequence is called. */
export function subjectName(model: Model, { side, subject }: Pick<Line, "side" | "subject">): string {
  if (side === "consequence") return model.end_states[subject]?.name ?? "";
  const element = elementOf(model, subject);
  return element?.description || element?.name || "";
}

/** Whether its right side is an event tree. One that only ends in a bare sequence is still open to lines. */
export const hasPaths = ({ initiator, barriers, sequences, root }: EventTree): boolean =>
  !initiator?.centre || !!barriers?.length || !!root?.transfer || !!sequences?.some(({ end_state }) => end_state);

/** Whether there is an event tree to show, or to begin. */
export const showsAsTree = (tree: EventTree): boolean => hasPaths(tree) || !tree.consequences?.length;

/** The number of an event that has just a number, null if it has no data, and otherwise undefined. */
export function plainNumber(model: Model, id: string | null | undefined): number | null | undefined {
  const event = model.events[id ?? ""];
  if (!event) return id ? undefined : null;
  if (event.component_type) return undefined;
  const { failure } = event;
  if (!failure) return event.type === "house" ? undefined : null;
  const value =
    failure.model === "probability" ? failure.probability : failure.model === "frequency" && failure.frequency;
  return typeof value === "number" ? value : undefined;
}
