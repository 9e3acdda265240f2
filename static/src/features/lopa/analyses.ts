import type { Model } from "../../model/types";
import { type AnalysisEntry, MODEL_SETTINGS } from "../../workbench/analyses/kinds";
import { hasCriteria } from "../bow-tie";

export const hasScenarios = (model: Model): boolean =>
  hasCriteria(model) || Object.values(model.event_trees).some(({ consequences }) => consequences?.length);

export const LOPA: AnalysisEntry<"lopa"> = {
  kind: "lopa",
  label: "LOPA",
  order: 35,
  settings: [...MODEL_SETTINGS, "path", "cutoff"],
  defaultIn: ["lopa", "risk"],
  noTarget: true,
  shown: hasScenarios,
};
