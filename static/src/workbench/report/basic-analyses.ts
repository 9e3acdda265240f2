/** The analyses that a report or a review of a model should have at the least. */
import { barrierTops } from "../../model/event-tree-paths";
import { descendants } from "../../model/graph";
import type { Model } from "../../model/types";
import type { AnalysisSummary, Options } from "../results/types";

export function subjectOf({ options, top }: AnalysisSummary): string {
  const { sequence, end_state: state, event_tree: tree } = options;
  if (sequence) return `Sequence ${sequence}${tree ? ` of ${tree}` : ""}`;
  if (state) return `End state ${state}${tree ? `, from ${tree} alone` : ""}`;
  return top ?? options.top ?? tree ?? "";
}

/**
 * Each event tree's sequences, each safety function's SIL, the LOPA if there are tolerable frequencies,
 * and the cut sets of each gate with a target and each fault tree that no event tree uses.
 */
export function basicAnalyses(model: Model): Options[] {
  const eventTrees = Object.values(model.event_trees);
  const serving = descendants(
    model,
    eventTrees.flatMap((tree) => [
      tree.initiator?.centre ?? "",
      ...(tree.barriers ?? []).flatMap(({ id }) => barrierTops(tree, id)),
    ]),
  );
  const tops = new Set([
    ...Object.values(model.trees).flatMap(({ top }) => (serving.has(top) ? [] : top)),
    ...Object.keys(model.gates).filter((id) => model.gates[id]?.target),
  ]);
  return [
    ...[...tops].map((top): Options => ({ kind: "cut-sets", top: model.gates[top]?.name })),
    ...Object.values(model.gates).flatMap(({ name, demand }): Options[] =>
      demand ? [{ kind: "safety-function", top: name }] : [],
    ),
    ...(Object.values(model.end_states).some(({ tolerable }) => tolerable) ? [{ kind: "lopa" } as const] : []),
    ...eventTrees.flatMap(({ name, initiator }): Options[] =>
      initiator ? [{ kind: "sequences", event_tree: name }] : [],
    ),
  ];
}

export const covers = (analysis: AnalysisSummary, { kind, top, event_tree }: Options): boolean =>
  analysis.kind === kind &&
  analysis.options.case === null &&
  [top ?? event_tree, (kind === "sequences" || kind === "lopa") && ""].includes(subjectOf(analysis));
