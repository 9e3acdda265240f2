import { type AnalysisEntry, SOLVER_SETTINGS } from "../../workbench/analyses/kinds";

export const GROUPS: AnalysisEntry<"groups"> = {
  kind: "groups",
  label: "Importance of groups",
  order: 15,
  settings: SOLVER_SETTINGS,
};
