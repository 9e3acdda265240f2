import { anyThat } from "../../model/indexes";
import type { Gate, Model } from "../../model/types";
import { type AnalysisEntry, MODEL_SETTINGS } from "../../workbench/analyses/kinds";

const anyTarget = anyThat<Gate>((gate) => !!gate.target);

export const hasTargets = (model: Model): boolean => anyTarget(model.gates);

export const TARGETS: AnalysisEntry<"targets"> = {
  kind: "targets",
  label: "Targets",
  order: 14,
  settings: MODEL_SETTINGS,
  noTarget: true,
  shown: hasTargets,
};
