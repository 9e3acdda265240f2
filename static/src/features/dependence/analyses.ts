import { type AnalysisEntry, SOLVER_SETTINGS, TIME_SETTINGS } from "../../workbench/analyses/kinds";

export const COMMON_CAUSE: AnalysisEntry<"common-cause"> = {
  kind: "common-cause",
  label: "Common-cause cut sets",
  order: 20,
  settings: [...TIME_SETTINGS, "substitutions", "limit"],
  defaultIn: ["causes"],
};

export const RECOVERY: AnalysisEntry<"recovery"> = {
  kind: "recovery",
  label: "Recovery combinations",
  order: 40,
  settings: [...SOLVER_SETTINGS, "recovery", "method", "one_by_one"],
  defaultIn: ["recovery"],
};
