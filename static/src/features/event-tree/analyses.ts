import { type AnalysisEntry, LISTING_SETTINGS, SOLVER_SETTINGS } from "../../workbench/analyses/kinds";

export const SEQUENCES: AnalysisEntry<"sequences"> = {
  kind: "sequences",
  label: "Sequences",
  order: 30,
  settings: [...SOLVER_SETTINGS, ...LISTING_SETTINGS, "seed"],
  noTarget: true,
  shown: (model) => Object.keys(model.event_trees).length > 0,
};
