/** The figures that are written on a fault tree. */
import { basisOf, dependsOnTime } from "../../model/time";
import type { Model, ModelEvent } from "../../model/types";
import { formatMeasured, type Notation, notationOf } from "../../ui/format";
import { formatFrequency, inFrequencyUnit, meaningOf } from "../../ui/meaning";
import { outcomeText, toneOfVerdict, type Verdict } from "../../ui/verdict";
import type { Layout, TreeNode } from "./layout";
import type { Look } from "./node";

interface Figure {
  value: number;
  measure?: string;
  failure_frequency?: number | null;
}

export interface Values {
  gates?: Record<string, Figure>;
  events?: Record<string, Figure>;
  verdicts?: Record<string, Verdict>;
  period?: number | null;
}

/** A longer name of a target would run into the badges on the box. */
const LONGEST_LABEL = 8;

const own = <T>(known: Record<string, T> | undefined, id: string) =>
  known && Object.hasOwn(known, id) ? known[id] : undefined;

/** An event's value where it is a plain number, which needs no server. */
function stated({ type, failure }: ModelEvent): Figure | undefined {
  const value =
    failure?.model === "probability" ? failure.probability : failure?.model === "frequency" && failure.frequency;
  const perYear = type === "initiating" || failure?.model === "frequency";
  return typeof value === "number" ? { value, measure: perYear ? "frequency" : "probability" } : undefined;
}

function figureOf({ id, element, form }: TreeNode, values: Values | null | undefined): Figure | undefined {
  if (form !== "event") return own(values?.gates, id);
  if (element.type === "house") return undefined;
  const { value, measure } = own(values?.events, id) ?? stated(element as ModelEvent) ?? {};
  return value === undefined ? undefined : { value, measure };
}

/** One diagram uses one notation, so that its figures can be compared by eye. */
export function diagramNotation({ nodes }: Layout, values: Values | null | undefined): Notation {
  const needsExponent = (node: TreeNode) => {
    const { value, failure_frequency: perHour } = figureOf(node, values) ?? {};
    return notationOf([value, perHour && inFrequencyUnit(perHour).value]) === "scientific";
  };
  return nodes.some(needsExponent) ? "scientific" : "own";
}

function verdictLook(verdict: Verdict): Look["verdict"] {
  const { label } = verdict.target;
  const name = label && label.length <= LONGEST_LABEL ? label : "Target";
  return { text: `${name} ${outcomeText(verdict)}`, tone: toneOfVerdict(verdict) };
}

export function figuresLook(node: TreeNode, values: Values | null | undefined, notation: Notation): Look {
  if (node.element.type === "house") return { value: (node.element as ModelEvent).state ? "true" : "false" };
  const [figure, verdict] = [figureOf(node, values), own(values?.verdicts, node.id)];
  const perHour = figure?.failure_frequency;
  return {
    value: figure && formatMeasured(figure, notation),
    frequency: typeof perHour === "number" ? formatFrequency(perHour, notation) : undefined,
    verdict: verdict && verdictLook(verdict),
  };
}

const EVENTS_IN_FLIGHT = "An event’s own value is its probability, not per hour";

/** Says what the values on a picture are, where time matters to them. */
export function valuesCaption(model: Model, values: Values | null | undefined): string {
  if (!dependsOnTime(model) && model.basis !== "flight") return "";
  const meaning = meaningOf(
    model.basis === "flight" ? "per-flight-hour" : "probability",
    basisOf(model, { period: values?.period ?? null }),
  );
  if (model.basis === "flight") return `${meaning}. ${EVENTS_IN_FLIGHT}`;
  const frequencies = Object.values(values?.gates ?? {}).some((gate) => typeof gate.failure_frequency === "number");
  return frequencies ? `${meaning}, with the failure frequency under each gate’s box` : meaning;
}
