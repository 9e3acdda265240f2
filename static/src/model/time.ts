/** Whether time matters in a model. */
import { maintained } from "./indexes";
import { DEFAULT_MISSION_TIME, type Model, type ModelEvent } from "./types";

type Elements<Element> = Record<string, Element>;

/** Tells whether any element of a collection passes a test, without going through them all after each edit. */
export function anyThat<Element>(test: (element: Element) => boolean): (elements: Elements<Element>) => boolean {
  const passing = maintained<Element, Set<string>>(
    (elements) => new Set(Object.keys(elements).filter((id) => test(elements[id] as Element))),
    (ids, id, _, elements) => {
      const element = elements[id];
      if (element && test(element)) ids.add(id);
      else ids.delete(id);
    },
  );
  return (elements) => passing(elements).size > 0;
}

/** The names of the formulas and distributions anywhere in an element. */
export function operationsIn(part: unknown): string[] {
  if (typeof part !== "object" || part === null) return [];
  const own = "operation" in part && typeof part.operation === "string" ? [part.operation] : [];
  return [...own, ...Object.values(part).flatMap(operationsIn)];
}

const usesTime = (part: unknown) =>
  operationsIn(part).some((name) => name === "system-mission-time" || name === "periodic-test");

export const isTested = ({ failure }: ModelEvent): boolean => failure?.model === "tested";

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
