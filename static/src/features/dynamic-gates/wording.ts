/** Dynamic gates in words, for the editor and the report. */
import { constraintsOutside, countedInputs } from "../../model/dynamic";
import { nameOf } from "../../model/graph";
import { type DynamicGateType, GATE_TYPES, type Model } from "../../model/types";
import { firstFew } from "../../ui/format";

export const MEANINGS: Record<DynamicGateType, string> = {
  "priority-and": "Fails when all its inputs have failed, from left to right.",
  "priority-or": "Fails when its first input fails, unless another failed earlier.",
  spare: "Uses its primary, then each spare that is working and free. Fails when none is left.",
  "functional-dependency": "When its trigger fails, so do its dependent events.",
  sequence: "Its inputs can fail only from left to right.",
  "mutual-exclusion": "Only one of its inputs can ever fail.",
};

export const NO_OUTPUT = "It has no value: it acts on its inputs wherever it stands, and the gate above ignores it.";

/** Said because a cold spare's box shows far more than its chance of failing in the tree. */
export const OWN_VALUES = "An event’s value comes from its own data alone, as if it were in use from the start";

export const namesOf = (model: Model, ids: readonly string[], most?: number): string =>
  firstFew(
    ids.map((id) => nameOf(model, id)),
    most,
  );

/** "Primary P; spares S1, S2". */
export function inputsText(model: Model, id: string): string {
  const gate = model.gates[id];
  const inputs = countedInputs(model, gate);
  const names = (from: number, to?: number) => namesOf(model, inputs.slice(from, to), Infinity) || "none";
  const s = inputs.length > 2 ? "s" : "";
  if (gate?.type === "spare") return `Primary ${names(0, 1)}; spare${s} ${names(1)}`;
  return gate?.type === "functional-dependency" ? `Trigger ${names(0, 1)}; dependent${s} ${names(1)}` : names(0);
}

/** For a picture of the tree under `top`, whose values could not be checked from the picture alone. */
export function outsideCaption(model: Model, top: string): string {
  const named = (id: string) => `the ${GATE_TYPES[model.gates[id]?.type ?? "or"].toLowerCase()} ${nameOf(model, id)}`;
  const outside = constraintsOutside(model, top).map(named);
  return outside.length ? `Also acting on this tree: ${firstFew(outside, 3)}` : "";
}
