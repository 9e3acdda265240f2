/** Edits to one gate's or event's own wording and figures. */

import { tidy } from "../../ui/format";
import { equal } from "../changes";
import { type Draft, Refusal } from "../draft";
import { splitUnit, type Unit } from "../expressions";
import { failureFrom, failureOf, hasField, valuesOf } from "../failure-models";
import { treeIndex } from "../graph";
import { idOf } from "../names";
import type { Expression, Failure, Model, ModelEvent } from "../types";
import { UNTITLED_TREE } from "./fault-trees";

const collectionOf = (draft: Draft, id: string) => (draft.get("gates", id) ? "gates" : "events");

export function describe(draft: Draft, id: string, description: string): void {
  draft.patch(collectionOf(draft, id), id, { description });
  // A new tree, and a new model, is called after its top event.
  const tree = treeIndex(draft.base.trees).get(id);
  if (tree && description && UNTITLED_TREE.test(draft.get("trees", tree)?.name ?? "")) {
    const name = [...description.replace(/\s+/g, " ")].slice(0, 80).join("");
    draft.patch("trees", tree, { name });
    if (draft.base.name === "Untitled fault tree") draft.patchModel({ name });
  }
}

export function nameFault(model: Model, id: string | undefined, name: string): string | null {
  if (!name.trim()) return "Enter a name.";
  const holder = idOf(model, name.trim());
  return holder && holder !== id ? `Another ${model.gates[holder] ? "gate" : "event"} is called ${name.trim()}.` : null;
}

export function rename(draft: Draft, id: string, name: string): void {
  const fault = nameFault(draft.base, id, name);
  if (fault) throw new Refusal(fault);
  if (draft.get("gates", id)) draft.patch("gates", id, { name: name.trim(), inline: false });
  else draft.patch("events", id, { name: name.trim() });
}

/** The figures that can be typed straight into a box or a grid. A rate is per hour; a frequency is per year. */
export const FIGURES = ["probability", "rate", "frequency"] as const;
export type Figure = (typeof FIGURES)[number];

export const FIGURE_RANGES = { probability: { min: 0, max: 1 }, rate: { min: 0 }, frequency: { min: 0 } };

export const expressionOf = (failure: Failure | null | undefined, figure: Figure): Expression | undefined =>
  (failure as Partial<Record<Figure, Expression>> | null | undefined)?.[figure];

const PER_HOURS: Partial<Record<Unit, number>> = { "per-hour": 1, "per-year": 8760, fit: 1e9 };

/** What a number in this unit is multiplied by to give the figure's own. NaN for a unit of time. */
export const unitFactor = (unit: Unit | undefined, figure: Figure): number =>
  unit ? (figure === "frequency" ? 8760 : 1) / (PER_HOURS[unit] ?? NaN) : 1;

/** A distribution whose first argument is its mean. */
function spreadOf(core: Expression | undefined) {
  if (typeof core !== "object" || !("operation" in core)) return undefined;
  const { operation, arguments: [mean, ...rest] = [] } = core;
  const aroundMean = operation === "normal-deviate" || (operation === "lognormal-deviate" && rest.length === 2);
  return aroundMean ? { operation, mean, rest } : undefined;
}

/** The figure, if the event states it as a number in the figure's own unit. */
export function figureOf(event: ModelEvent, figure: Figure): number | undefined {
  const { core, unit } = splitUnit(expressionOf(failureOf(event), figure));
  const value = spreadOf(core)?.mean ?? core;
  return typeof value === "number" && unitFactor(unit, figure) === 1 ? value : undefined;
}

/** A new mean, in the figure's own unit, with the old error factor or standard deviation. */
function withMean(old: Expression | undefined, figure: Figure, mean: number): Expression {
  const { core, unit } = splitUnit(old);
  const spread = spreadOf(core);
  // A lognormal cannot have a mean of 0.
  if (!spread || !mean) return mean;
  const { operation, rest } = spread;
  if (operation === "lognormal-deviate" || (!unit && typeof spread.mean === "number"))
    return { operation, arguments: [mean, ...rest] };
  // Unlike an error factor, a standard deviation has a unit.
  const deviation = splitUnit(rest[0]);
  const factor = unitFactor(unit, figure) * unitFactor(deviation.unit, figure);
  return typeof deviation.core === "number" && factor
    ? { operation, arguments: [mean, tidy(deviation.core * factor)] }
    : mean;
}

/** The one figure that an event's box lets the user type, if its failure data is that simple. */
export function mainFigure(event: ModelEvent): Figure | undefined {
  if (event.type === "house") return undefined;
  if (!event.failure) return event.type === "initiating" ? "frequency" : "probability";
  return (["probability", "frequency"] as const).find((figure) => figureOf(event, figure) !== undefined);
}

/** Whether a figure that was typed for an element, which is then reused as it is, would be lost. */
export function keepsAnotherFigure(event: ModelEvent | undefined, typed: number | null): boolean {
  const figure = event && mainFigure(event);
  return typed !== null && typed !== (event && figure && figureOf(event, figure));
}

/** Sets a figure and keeps what surrounds it, such as an error factor or a test interval. Null clears it. */
export function setFigure(draft: Draft, id: string, figure: Figure, value: number | null): void {
  const event = draft.get("events", id);
  const before = event && failureOf(event);
  const old = expressionOf(before, figure);
  if (!event || (value === null && old === undefined)) return;
  if (figure === "probability" && event.type === "initiating") {
    throw new Refusal(
      `${event.name} is an initiating event, so its figure is a frequency per year. Enter it as one, or change the event's type.`,
    );
  }
  const model = before && hasField(before, figure) ? before.model : figure;
  const kept = model === before?.model ? valuesOf(before) : {};
  const failure = failureFrom(model, { ...kept, [figure]: value === null ? null : withMean(old, figure, value) });
  draft.patch("events", id, {
    failure: equal(failure, { model: "rate" }) ? null : failure,
    type: figure === "frequency" && value !== null ? "initiating" : event.type,
  });
}
