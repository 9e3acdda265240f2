/** What a case overrides, in words. */
import { formatExpression } from "../../model/expressions";
import type { Case, Expression, Failure, Model, ModelEvent } from "../../model/types";

/** The words for an event's being true and false. */
export function stateWords({ type }: ModelEvent): [string, string] {
  if (type === "house") return ["True", "False"];
  return type === "initiating" ? ["Occurs", "Does not occur"] : ["Failed", "Working"];
}

function failureText(model: Model, { model: kind, ...quantities }: Failure): string {
  const given = Object.entries(quantities as Record<string, Expression | null>).flatMap(([key, value]) =>
    value === null ? [] : `${key.replaceAll("_", " ")} ${formatExpression(model, value)}`,
  );
  return (kind in quantities ? given : [kind, ...given]).join(", ");
}

/** By the id of the event. A state settles it, whatever failure data the case gives. */
export function eventOverride(model: Model, { states, failures }: Case, id: string): string | undefined {
  const event = model.events[id];
  if (event && states && Object.hasOwn(states, id)) return stateWords(event)[states[id] ? 0 : 1].toLowerCase();
  const failure = failures && Object.hasOwn(failures, id) ? failures[id] : undefined;
  return failure && failureText(model, failure);
}

export const overriddenEvents = ({ states, failures }: Case): string[] => Object.keys({ ...states, ...failures });

export const overridesText = (model: Model, of: Case): string[] => [
  ...overriddenEvents(of).map((id) => `${model.events[id]?.name}: ${eventOverride(model, of, id)}`),
  ...Object.entries(of.parameter_values ?? {}).map(
    ([id, value]) => `${model.parameters[id]?.name} = ${formatExpression(model, value)}`,
  ),
];
