/** What a chosen sequence, end state or cut set lights in a picture. */

import { barrierTops, eventTreeOf, sequencesAfter, treesFrom } from "../../model/event-tree-paths";
import { trueElements } from "../../model/failure-paths";
import { ancestors } from "../../model/graph";
import type { EventTree, Model, Sequence } from "../../model/types";
import { barrierKey } from "./cells";
import { type Layout, START, type Stretch } from "./layout";

/** By name, as results call it. A sequence also has the id of the tree that its paths start in. */
export type Outcome = { kind: "sequence"; name: string; tree: string } | { kind: "end-state"; name: string };

export const endsIn = (model: Model, sequence: Sequence, outcome: Outcome): boolean =>
  outcome.name === (outcome.kind === "sequence" ? sequence : model.end_states[sequence.end_state ?? ""])?.name;

export function rowsTo(model: Model, id: string, layout: Layout, outcome: Outcome | null): Stretch[] {
  if (!outcome || (outcome.kind === "sequence" && !treesFrom(model, outcome.tree).includes(id))) return [];
  const tree = eventTreeOf(model, id);
  return layout.rows.filter(({ branch }) =>
    sequencesAfter(model, tree, branch).some((it) => endsIn(model, it, outcome)),
  );
}

/** Whether one of these gates or events holds when the lit events, and no others, occur. */
export const trips = (model: Model, tops: string[], events: ReadonlySet<string> | null | undefined): boolean =>
  Boolean(events?.size && tops.some((top) => trueElements(model, top, events).has(top)));

/** What makes a barrier fail. One with a plain probability is among the lit events by its `barrierKey`. */
export const failuresOf = (tree: EventTree, barrier: string): string[] => [
  barrierKey(barrier),
  ...barrierTops(tree, barrier),
];

/** The columns whose logic holds one of the events, and for each, whether those make it fail. */
export function columnsOver(model: Model, tree: EventTree, events: ReadonlySet<string> | null): Map<number, boolean> {
  const over = ancestors(model, events ?? []);
  const columns = [[tree.initiator?.centre ?? ""], ...(tree.barriers ?? []).map(({ id }) => failuresOf(tree, id))];
  return new Map(
    columns.flatMap((tops, at) =>
      tops.some((top) => over.has(top)) ? [[at + START, trips(model, tops, events)]] : [],
    ),
  );
}
