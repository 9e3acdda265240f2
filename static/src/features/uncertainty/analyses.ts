import { type AnalysisEntry, SOLVER_SETTINGS } from "../../workbench/analyses/kinds";

export const UNCERTAINTY: AnalysisEntry<"uncertainty"> = {
  kind: "uncertainty",
  label: "Uncertainty",
  order: 70,
  settings: [...SOLVER_SETTINGS, "samples", "seed"],
};
