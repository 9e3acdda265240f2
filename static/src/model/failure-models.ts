/** The failure models and their fields. Data that lack a needed field are kept, and the server lists a problem. */
import { tidy } from "../ui/format";
import { inFrequencyUnit } from "../ui/meaning";
import { type Dimension, splitUnit, type Unit, withUnit } from "./expressions";
import type { Expression, Failure, ModelEvent } from "./types";

export type FailureModel = Failure["model"];
export type FailureValues = Record<string, Expression | null | undefined>;

export interface Quantity {
  label: string;
  dimension: Dimension;
  /** It must be above 0. */
  positive?: boolean;
  /** What it means to leave it empty. One with no placeholder is needed. */
  placeholder?: string;
  /** Most events do without it, so it waits until it is asked for. */
  further?: boolean;
}

const rate: Quantity = { label: "Failure rate", dimension: "rate" };
const interval = { dimension: "time", positive: true } as const;

export const FAILURE_MODELS: Record<FailureModel, { label: string; quantities: Record<string, Quantity> }> = {
  probability: {
    label: "Fixed probability",
    quantities: { probability: { label: "Probability", dimension: "probability" } },
  },
  frequency: { label: "Fixed frequency", quantities: { frequency: { label: "Frequency", dimension: "frequency" } } },
  rate: {
    label: "Constant rate",
    quantities: { rate, time: { label: "Exposure", dimension: "time", placeholder: "The mission" } },
  },
  repairable: { label: "Repairable", quantities: { rate, repair_time: { ...interval, label: "Mean time to repair" } } },
  tested: {
    label: "Periodically tested",
    quantities: {
      rate,
      detected_rate: { label: "Rate of detected failures", dimension: "rate", placeholder: "None", further: true },
      interval: { ...interval, label: "Test interval" },
      repair_time: { label: "Repair time", dimension: "time", placeholder: "At once" },
      detected_repair_time: {
        label: "Repair time of detected failures",
        dimension: "time",
        placeholder: "The same",
        further: true,
      },
      coverage: { label: "Proof test coverage", dimension: "probability", placeholder: "100%", further: true },
      overhaul: { ...interval, label: "Overhaul interval", placeholder: "None", further: true },
      first_test: { label: "First test", dimension: "time", placeholder: "One interval", further: true },
    },
  },
  weibull: {
    label: "Weibull",
    quantities: {
      scale: { ...interval, label: "Characteristic life" },
      shape: { label: "Shape factor", dimension: "number", positive: true },
      shift: { label: "Time shift", dimension: "time", placeholder: "0" },
    },
  },
};

export const valuesOf = (failure: Failure | null | undefined): FailureValues => (failure ?? {}) as FailureValues;

export const hasField = (failure: Failure | null | undefined, key: string): boolean =>
  !!failure && key in FAILURE_MODELS[failure.model].quantities;

/** Failure data from those of these values that the model takes. A fixed figure with no value is no data at all. */
export function failureFrom(model: FailureModel, values: FailureValues): Failure | null {
  const kept = Object.keys(FAILURE_MODELS[model].quantities).flatMap((key) =>
    values[key] == null ? [] : [[key, values[key]]],
  );
  if (!kept.length && (model === "probability" || model === "frequency")) return null;
  return Object.fromEntries([["model", model], ...kept]) as Failure;
}

/** Some files give an initiating event a "probability". It is taken per year, so the editor shows it as a frequency. */
export const failureOf = ({ type, failure }: Pick<ModelEvent, "type" | "failure">): ModelEvent["failure"] =>
  type === "initiating" && failure?.model === "probability"
    ? { model: "frequency", frequency: failure.probability }
    : failure;

/** A tested event's two rates as a data sheet may give them: their sum, and the share of it that is detected. */
export interface DangerousRate {
  total: number;
  unit?: Unit;
  coverage: number;
}

const perHourIn = (unit: Unit = "per-hour") =>
  unit === "per-hour" || unit === "per-year" || unit === "fit" ? inFrequencyUnit(1, unit).value : NaN;

/** Undefined unless both rates are plain numbers. */
export function dangerousRateOf(values: FailureValues): DangerousRate | undefined {
  const [hidden, detected] = [splitUnit(values.rate ?? 0), splitUnit(values.detected_rate ?? 0)];
  if (typeof hidden.core !== "number" || typeof detected.core !== "number") return undefined;
  const found = (detected.core / perHourIn(detected.unit)) * perHourIn(hidden.unit);
  const total = tidy(hidden.core + found);
  return Number.isNaN(total) ? undefined : { total, unit: hidden.unit, coverage: total && tidy(found / total) };
}

export const ratesFrom = ({ total, unit, coverage }: DangerousRate): FailureValues => ({
  rate: withUnit(tidy(total * (1 - coverage)), unit),
  detected_rate: coverage ? withUnit(tidy(total * coverage), unit) : null,
});
