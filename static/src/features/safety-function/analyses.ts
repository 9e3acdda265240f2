import { anyThat } from "../../model/indexes";
import { hasTestedEvents } from "../../model/time";
import type { Gate, Model } from "../../model/types";
import type { AnalysisEntry } from "../../workbench/analyses/kinds";

const anyDemand = anyThat<Gate>((gate) => !!gate.demand);

export const hasSafetyFunctions = (model: Model): boolean => anyDemand(model.gates);

export const SAFETY_FUNCTION: AnalysisEntry<"safety-function"> = {
  kind: "safety-function",
  label: "Safety function",
  order: 12,
  settings: ["mission_time", "period", "ccf"],
  suits: (gate) => !!gate.demand,
  shown: (model) => hasSafetyFunctions(model) || hasTestedEvents(model),
};
