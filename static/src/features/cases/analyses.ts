import { countOf } from "../../model/indexes";
import { type AnalysisEntry, SOLVER_SETTINGS } from "../../workbench/analyses/kinds";

export const CASES: AnalysisEntry<"cases"> = {
  kind: "cases",
  label: "Cases side by side",
  order: 75,
  settings: SOLVER_SETTINGS,
  noTarget: true,
  defaultIn: ["cases"],
  shown: (model) => countOf(model.cases) > 0,
};
