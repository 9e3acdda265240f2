import { type AnalysisEntry, MODEL_SETTINGS } from "../../workbench/analyses/kinds";

export const WORKING: AnalysisEntry<"working"> = {
  kind: "working",
  label: "Working, step by step",
  order: 50,
  settings: MODEL_SETTINGS,
};
