/** Whether time matters in a model. */
import { anyThat } from "./indexes";
import { DEFAULT_MISSION_TIME, type Model, type ModelEvent } from "./types";

/** The names of the formulas and distributions anywhere in an element. */
export function operationsIn(part: unknown): string[] {
  if (typeof part !== "object" || part === null) return [];
  const own = "operation" in part && typeof part.operation === "string" ? [part.operation] : [];
  return [...own, ...Object.values(part).flatMap(operationsIn)];
}

const usesTime = (part: unknown) =>
  operationsIn(part).some((name) => name === "system-mission-time" || name === "periodic-test");

export const isTested = ({ failure }: ModelEvent): boolean => failure?.model === "tested";

/** Whether the event can work again after it has failed. */
export const isRepaired = ({ failure }: ModelEvent): boolean =>
  ["tested", "repairable"].includes(failure?.model ?? "") ||
  operationsIn(failure).some((name) => name === "GLM" || name === "periodic-test");

const anyTested = anyThat(isTested);
const anyTimedFormula = anyThat<object>(usesTime);
const anyTimedEvent = anyThat<ModelEvent>(
  ({ failure }) => !!failure && (!["probability", "frequency"].includes(failure.model) || usesTime(failure)),
);

export const hasTestedEvents = (model: Model): boolean => anyTested(model.events);

export const dependsOnTime = (model: Model): boolean =>
  anyTimedEvent(model.events) || [model.parameters, model.ccf_groups, model.event_trees].some(anyTimedFormula);

/** The model's basis, with the period that the server has worked out for it, if that is known. */
export const basisOf = (model: Model, values?: { period: number | null } | null) => ({
  basis: model.basis ?? "instant",
  period: values?.period ?? model.period,
  flight_time: model.flight_time,
  mission_time: model.mission_time ?? DEFAULT_MISSION_TIME,
});
