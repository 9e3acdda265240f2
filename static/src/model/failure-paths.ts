/** How a set of failed events works its way up a tree. */
import { ancestors, reach, shortestPath } from "./graph";
import type { Gate, Model } from "./types";

function holds({ type, k, inputs = [] }: Gate, failed: ReadonlySet<string>): boolean {
  const count = inputs.filter((input) => failed.has(input)).length;
  if (type === "or") return count > 0;
  if (type === "atleast") return count >= (k ?? Infinity);
  if (type === "xor") return count % 2 === 1;
  if (type === "not" || type === "nor") return count === 0;
  return (count === inputs.length && count > 0) !== (type === "nand");
}

/** The gates and events under `top` that hold when these events, and no others, occur. */
export function trueElements(model: Model, top: string, events: ReadonlySet<string>): Set<string> {
  const [failed, entered] = [new Set(events), new Set<string>()];
  const pending: [id: string, ready: boolean][] = [[top, false]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [id, ready] = next;
    const gate = model.gates[id];
    if (gate ? ready && holds(gate, failed) : model.events[id]?.type === "house" && model.events[id].state)
      failed.add(id);
    if (!gate || entered.has(id)) continue;
    entered.add(id);
    pending.push([id, true]);
    for (const input of gate.inputs ?? []) pending.push([input, false]);
  }
  return failed;
}

export interface FailurePaths {
  /** The events, and the gates by which they reach the top. */
  lit: Set<string>;
  /** The fewest gates to open for each of the events to be seen. */
  shortest: Set<string>;
}

export function failurePaths(model: Model, top: string, events: ReadonlySet<string>): FailurePaths {
  const [above, failed] = [ancestors(model, events), trueElements(model, top, events)];
  // A sequence's cut set need not fail this tree's top. Then every path from its events is lit.
  const carries = (id: string) => above.has(id) && (failed.has(id) || !failed.has(top));
  const down = (id: string) => model.gates[id]?.inputs?.filter(carries);
  const lit = reach(above.has(top) ? [top] : [], down);
  const paths = [...events]
    .filter((id) => lit.has(id))
    .flatMap((id) => shortestPath(top, down, (other) => other === id) ?? []);
  return { lit, shortest: new Set(paths) };
}
