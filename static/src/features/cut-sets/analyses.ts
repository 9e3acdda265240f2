import { type AnalysisEntry, LISTING_SETTINGS, SOLVER_SETTINGS } from "../../workbench/analyses/kinds";

export const CUT_SETS: AnalysisEntry<"cut-sets"> = {
  kind: "cut-sets",
  label: "Cut sets and importance",
  order: 10,
  settings: [...SOLVER_SETTINGS, ...LISTING_SETTINGS, "seed"],
  defaultIn: ["ccf-groups"],
};
