import { countOf } from "../../model/indexes";
import type { Model } from "../../model/types";
import { type AnalysisEntry, SOLVER_SETTINGS } from "../../workbench/analyses/kinds";

export const treeCount = (model: Model): number => countOf(model.trees) + countOf(model.event_trees);

export const OVERVIEW: AnalysisEntry<"overview"> = {
  kind: "overview",
  label: "Overview",
  order: 5,
  settings: SOLVER_SETTINGS,
  noTarget: true,
  view: "overview",
  defaultIn: ["overview"],
  shown: (model) => treeCount(model) > 1,
};
