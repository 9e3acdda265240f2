/**
 * How a set of failed events works its way up a tree.
 * A cut set has no order, so dynamic gates are read as the static bound that the cut sets come from.
 */
import { countedInputs, dependenciesOn, gatesOfType, hasOutput, isConstraint, servedBy } from "./dynamic";
import { ancestors, reach, shortestPath } from "./graph";
import type { Gate, Model } from "./types";

/** The primaries of the other gates that could take this gate's spare. */
const rivalsFor = (model: Model, gate: string, spare: string): string[] =>
  servedBy(model, spare).flatMap((other) =>
    other === gate ? [] : countedInputs(model, model.gates[other]).slice(0, 1),
  );

function holds(model: Model, id: string, gate: Gate, failed: ReadonlySet<string>): boolean {
  if (isConstraint(gate)) return false;
  const [{ type, k }, inputs] = [gate, countedInputs(model, gate)];
  const lost = (input: string) =>
    failed.has(input) || (type === "spare" && rivalsFor(model, id, input).some((rival) => failed.has(rival)));
  const count = inputs.filter(lost).length;
  if (type === "or") return count > 0;
  if (type === "priority-or") return failed.has(inputs[0] ?? "");
  if (type === "atleast") return count >= (k ?? Infinity);
  if (type === "xor") return count % 2 === 1;
  if (type === "not" || type === "nor") return count === 0;
  return (count === inputs.length && count > 0) !== (type === "nand");
}

function trueUnder(model: Model, tops: string[], events: ReadonlySet<string>): Set<string> {
  const [failed, entered] = [new Set(events), new Set<string>()];
  const pending = tops.map((top): [id: string, ready: boolean] => [top, false]);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [id, ready] = next;
    const gate = model.gates[id];
    if (gate ? ready && holds(model, id, gate, failed) : model.events[id]?.type === "house" && model.events[id].state)
      failed.add(id);
    if (!gate || entered.has(id)) continue;
    entered.add(id);
    pending.push([id, true]);
    for (const input of gate.inputs ?? []) {
      pending.push([input, false]);
      if (gate.type === "spare") for (const rival of rivalsFor(model, id, input)) pending.push([rival, false]);
    }
  }
  return failed;
}

/** Lets these dependencies fail their dependent events, until nothing more follows. Returns those that did, too. */
function withDependents(model: Model, top: string, events: ReadonlySet<string>, dependencies: readonly string[]) {
  const [occurred, fired] = [new Set(events), new Set<string>()];
  const inputsOf = (id: string) => countedInputs(model, model.gates[id]);
  for (;;) {
    const failed = trueUnder(model, [top, ...dependencies], occurred);
    const firing = dependencies.filter((id) => !fired.has(id) && failed.has(inputsOf(id)[0] ?? ""));
    if (!firing.length) return { failed, occurred, fired };
    for (const id of firing) {
      fired.add(id);
      for (const dependent of inputsOf(id).slice(1)) occurred.add(dependent);
    }
  }
}

/** A dependency that has a probability is taken to act only where the top would not fail without it. */
function outcomeOf(model: Model, top: string, events: ReadonlySet<string>) {
  const all = gatesOfType(model, "functional-dependency");
  const certain = all.filter((id) => (model.gates[id]?.probability ?? 1) === 1);
  const outcome = withDependents(model, top, events, certain);
  return outcome.failed.has(top) || certain.length === all.length ? outcome : withDependents(model, top, events, all);
}

/** The gates and events under `top` that hold when these events, and no others, occur. */
export const trueElements = (model: Model, top: string, events: ReadonlySet<string>): Set<string> =>
  outcomeOf(model, top, events).failed;

export interface FailurePaths {
  /** The events, and the gates by which they reach the top. */
  lit: Set<string>;
  /** The fewest gates to open for each of the events to be seen. */
  shortest: Set<string>;
}

export function failurePaths(model: Model, top: string, events: ReadonlySet<string>): FailurePaths {
  const { failed, occurred, fired } = outcomeOf(model, top, events);
  const above = ancestors(model, occurred);
  // A sequence's cut set need not fail this tree's top. Then every path from its events is lit.
  const carries = (id: string) =>
    above.has(id) && (failed.has(id) || (!failed.has(top) && hasOutput(model, id)) || fired.has(id));
  const down = (id: string) => model.gates[id]?.inputs?.filter(carries) ?? [];
  const causes = (id: string) => [...down(id), ...dependenciesOn(model, id).filter((other) => fired.has(other))];
  const lit = reach(above.has(top) ? [top] : [], causes);
  const paths = [...occurred]
    .filter((id) => lit.has(id))
    .flatMap((id) => shortestPath(top, down, (other) => other === id) ?? []);
  return { lit, shortest: new Set(paths) };
}
