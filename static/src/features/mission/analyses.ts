import { type AnalysisEntry, SOLVER_SETTINGS } from "../../workbench/analyses/kinds";

export const MISSION: AnalysisEntry<"mission"> = {
  kind: "mission",
  label: "Value over the mission",
  order: 60,
  settings: [...SOLVER_SETTINGS, "points"],
};
