/** Edits of the register: barriers, their numbers and their degradation factors. */
import { plainNumber } from "../../../model/bow-ties";
import { type Draft, Refusal, randomId } from "../../../model/draft";
import { link, redirect, sweep } from "../../../model/edits/fault-trees";
import { cleanReferences } from "../../../model/references";
import type { SharedBarrier } from "../../../model/types";
import { labelIn, linesIn, named, wording } from "./names";

type Factor = NonNullable<SharedBarrier["degradations"]>[number];

export function barrierIn(draft: Draft, id: string): SharedBarrier {
  const barrier = draft.get("barriers", id);
  if (!barrier) throw new Refusal("That barrier has been deleted.");
  return barrier;
}

/** The barrier of this name, which is added if there is none. */
export const barrierNamed = (draft: Draft, name: string, modifier = false): string =>
  named(draft, "barriers", name) ?? draft.add("barriers", { name, modifier });

/** The gate or event that is the barrier's failure. It is made when first needed, with no number. */
export function failureOf(draft: Draft, id: string): string {
  const barrier = barrierIn(draft, id);
  const gate = barrier.gate ?? draft.add("events", wording(draft, barrier.name));
  draft.patch("barriers", id, { gate });
  return gate;
}

/** Gives a threat its frequency or a barrier its probability. Null takes it away. */
export function setNumber(draft: Draft, id: string, value: number | null): void {
  if (!draft.get("events", id) || (draft.base.events[id] && plainNumber(draft.base, id) === undefined))
    throw new Refusal(`“${labelIn(draft, id)}” has a fault tree or a failure model, which gives its value.`);
  const failure =
    draft.get("events", id)?.type === "initiating"
      ? ({ model: "frequency", frequency: value ?? 0 } as const)
      : ({ model: "probability", probability: value ?? 0 } as const);
  draft.patch("events", id, { failure: value === null ? null : failure });
}

/** Puts an OR gate in an event's place, wherever it is used. An event with data stays, as its first input. */
export function startFaultTree(draft: Draft, event: string, title: string): string {
  const hasData = !!draft.get("events", event)?.failure;
  const keepsName = !hasData && draft.get("events", event)?.name === title;
  const words = keepsName ? { name: title } : wording(draft, title);
  const top = draft.add("gates", { ...words, type: "or", inputs: hasData ? [event] : [] });
  redirect(draft, event, top);
  if (!hasData) draft.remove("events", event);
  draft.add("trees", { name: title, top });
  cleanReferences(draft);
  return top;
}

/** Makes an existing gate or event the barrier's failure, on every line where it stands. */
export function linkFailure(draft: Draft, id: string, gate: string): void {
  const old = barrierIn(draft, id).gate;
  const [, other] = [...draft.entries("barriers")].find(([key, each]) => key !== id && each.gate === gate) ?? [];
  if (other) throw new Refusal(`That is the failure of “${other.name}”. Start a fault tree, and use it there.`);
  const lines = everyLine(draft).filter(({ side, barriers }) => side === "threat" && barriers.includes(id));
  for (const line of lines) {
    const inputs = draft.get("gates", line.id)?.inputs ?? [];
    draft.patch("gates", line.id, { inputs: inputs.toSpliced(inputs.lastIndexOf(old ?? ""), 1) });
    link(draft, line.id, [gate], inputs.lastIndexOf(old ?? ""));
  }
  draft.patch("barriers", id, { gate });
  if (old) sweep(draft, [old]);
}

const everyLine = (draft: Draft) => [...draft.entries("event_trees")].flatMap(([tree]) => linesIn(draft, tree));

/** Takes it off every line, and out of the register. */
export function deleteBarrier(draft: Draft, id: string): void {
  const { gate, degradations = [] } = barrierIn(draft, id);
  for (const line of everyLine(draft)) {
    const inputs = (line.side === "threat" && line.barriers.includes(id) && draft.get("gates", line.id)?.inputs) || [];
    if (inputs.length) draft.patch("gates", line.id, { inputs: inputs.toSpliced(inputs.lastIndexOf(gate ?? ""), 1) });
  }
  draft.remove("barriers", id);
  sweep(draft, gate ? [gate] : []);
  dropUnused(
    draft,
    degradations.flatMap(({ controls = [] }) => controls),
  );
}

/** Of these barriers, deletes those that stand nowhere and hold only a name. The others stay in the register. */
export function dropUnused(draft: Draft, ids: string[]): void {
  const controls = [...draft.entries("barriers")].flatMap(([, { degradations = [] }]) =>
    degradations.flatMap((factor) => factor.controls ?? []),
  );
  const used = new Set([...controls, ...everyLine(draft).flatMap((line) => line.barriers)]);
  for (const id of new Set(ids)) {
    const barrier = draft.get("barriers", id);
    if (!barrier || used.has(id) || plainNumber(draft.base, barrier.gate) !== null) continue;
    if (Object.keys(barrier).every((field) => ["name", "gate", "modifier"].includes(field))) deleteBarrier(draft, id);
  }
}

export function addFactor(draft: Draft, barrier: string, name: string): string {
  const id = randomId("d");
  draft.patch("barriers", barrier, { degradations: [...(barrierIn(draft, barrier).degradations ?? []), { id, name }] });
  return id;
}

export function factorIn(draft: Draft, barrier: string, id: string): Factor {
  const factor = barrierIn(draft, barrier).degradations?.find((each) => each.id === id);
  if (!factor) throw new Refusal("That degradation factor has been deleted.");
  return factor;
}

/** Null deletes it. */
export function changeFactor(draft: Draft, barrier: string, id: string, fields: Partial<Factor> | null): void {
  const old = factorIn(draft, barrier, id);
  const { controls = [] } = fields ?? {};
  if (controls.includes(barrier)) throw new Refusal("A barrier cannot be its own control.");
  if (new Set(controls).size < controls.length) throw new Refusal("That control is already there.");
  const degradations = barrierIn(draft, barrier).degradations?.flatMap((each) =>
    each.id !== id ? each : fields ? { ...each, ...fields } : [],
  );
  draft.patch("barriers", barrier, { degradations });
  dropUnused(draft, old.controls ?? []);
}
