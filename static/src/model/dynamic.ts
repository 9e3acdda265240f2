/** Questions about dynamic gates. docs/dynamic-gates.md says what each means. */
import { descendants, parentsOf, reach } from "./graph";
import { grouping } from "./indexes";
import { DYNAMIC_GATE_TYPES, type DynamicGateType, type Gate, isDynamic, type Model, type ModelEvent } from "./types";

const CONSTRAINTS: DynamicGateType[] = ["functional-dependency", "sequence", "mutual-exclusion"];

/** A constraint has no output. It acts on its inputs wherever it stands, and the gate above it ignores it. */
export const isConstraint = (element: { type?: string } | undefined): boolean =>
  CONSTRAINTS.includes(element?.type as DynamicGateType);

/** A gate that can be asked for its value. */
export const hasOutput = (model: Model, id: string): boolean => id in model.gates && !isConstraint(model.gates[id]);

const dynamicIndex = grouping((gate: Gate) => (isDynamic(gate.type) ? [gate.type] : undefined));

export const hasDynamicGates = (model: Model): boolean => dynamicIndex(model.gates).size > 0;

export const gatesOfType = (model: Model, type: DynamicGateType): readonly string[] =>
  dynamicIndex(model.gates).get(type) ?? [];

export const dynamicGatesOf = (model: Model): string[] =>
  (Object.keys(DYNAMIC_GATE_TYPES) as DynamicGateType[]).flatMap((type) => gatesOfType(model, type));

/** A gate's inputs without the constraints that only hang there. */
export const countedInputs = (model: Model, gate: Gate | undefined): string[] =>
  gate?.inputs?.filter((input) => !isConstraint(model.gates[input])) ?? [];

const usersOfType = (model: Model, id: string, type: DynamicGateType) =>
  parentsOf(model, id).filter((parent) => model.gates[parent]?.type === type);

const firstInput = (model: Model, gate: string) => countedInputs(model, model.gates[gate])[0];

/** The functional dependencies that can fail this event. */
export const dependenciesOn = (model: Model, id: string): string[] =>
  usersOfType(model, id, "functional-dependency").filter((gate) => firstInput(model, gate) !== id);

/** Whether every dependency that can fail this event is sure to, once its trigger has failed. */
export const surelyFollows = (model: Model, id: string): boolean =>
  dependenciesOn(model, id).every((gate) => (model.gates[gate]?.probability ?? 1) === 1);

/** The spare gates that have this gate or event as a spare. */
export const servedBy = (model: Model, id: string): string[] =>
  usersOfType(model, id, "spare").filter((gate) => firstInput(model, gate) !== id);

/** The spare gates that have it as a spare, or as a part of one. */
export function spareGatesOver(model: Model, id: string): string[] {
  if (!gatesOfType(model, "spare").length) return [];
  const above = reach([id], (other) => parentsOf(model, other).filter((parent) => hasOutput(model, parent)));
  return [...new Set([...above].flatMap((other) => servedBy(model, other)))];
}

export type Warmth = "cold" | "warm" | "hot";

export const warmthOf = ({ dormancy = 1 }: ModelEvent): Warmth =>
  dormancy === 0 ? "cold" : dormancy === 1 ? "hot" : "warm";

/** What an input is to a gate whose inputs are not alike: "2", "primary", "cold spare", "trigger". */
export function roleOf(model: Model, gateId: string, input: string): string | undefined {
  const gate = model.gates[gateId];
  if (!isDynamic(gate?.type) || gate.type === "mutual-exclusion") return undefined;
  const inputs = countedInputs(model, gate);
  const at = inputs.indexOf(input);
  if (at < 0) return undefined;
  if (gate.type === "functional-dependency") return at ? "dependent" : "trigger";
  if (gate.type !== "spare") return String(at + 1);
  if (at === 0) return "primary";
  const event = model.events[input];
  return [event && warmthOf(event), "spare", inputs.length > 2 && at].filter(Boolean).join(" ");
}

/** The constraints that can change the values under `top`, but hang somewhere else or nowhere. */
export function constraintsOutside(model: Model, top: string): string[] {
  if (!CONSTRAINTS.some((type) => gatesOfType(model, type).length)) return [];
  const actsOn = (id: string) => [
    ...dependenciesOn(model, id),
    ...usersOfType(model, id, "sequence"),
    ...usersOfType(model, id, "mutual-exclusion"),
    // Whatever fails another gate's primary can take a shared spare away.
    ...servedBy(model, id),
  ];
  const drawn = descendants(model, [top]);
  const involved = reach(drawn, (id) => [...(model.gates[id]?.inputs ?? []), ...actsOn(id)]);
  return [...involved].filter((id) => !drawn.has(id) && isConstraint(model.gates[id]));
}
