/** What a figure is: a probability at a time, an average, a value per flight hour, or a frequency and its unit. */
import { signal } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Sent } from "../api/types";
import { formatMeasured, HOURS_PER_YEAR, type Notation, tidy } from "./format";
import { Value } from "./value";

/** A result, the live values and a model all have these fields. */
export interface TimeBasis {
  basis?: Sent<"TimeBasis">["basis"] | null;
  period?: number | null;
  flight_time?: number | null;
  mission_time?: number;
}

export const BASES = { instant: "At the mission time", average: "Average over a period", flight: "Per flight hour" };

export type FrequencyUnit = NonNullable<Sent<"Target">["unit"]>;

export const FREQUENCY_UNITS: Record<FrequencyUnit, string> = {
  "per-hour": "per hour",
  "per-year": "per year",
  fit: "FIT",
};

const HOURS_IN: Record<FrequencyUnit, number> = { "per-hour": 1, "per-year": HOURS_PER_YEAR, fit: 1e9 };

/** The open model's choice for failure frequencies. Sequences and initiating events are always per year. */
export const frequencyUnit = signal<FrequencyUnit>("per-hour");

/** Nothing in the open model changes with time, so its probabilities need no hour. */
export const timeless = signal(false);

const DIGITS = new Intl.NumberFormat("en-GB", { maximumSignificantDigits: 6 });

/** "10 years", "180 days", "1,000 hours": the largest unit that it is a whole number of. */
export function formatSpan(hours: number): string {
  const [years, days] = [tidy(hours / HOURS_PER_YEAR), tidy(hours / 24)];
  if (years >= 1 && Number.isInteger(years)) return counted(years, "year");
  return days >= 7 && Number.isInteger(days) ? counted(days, "day") : counted(hours, "hour");
}

const counted = (count: number, unit: string) => `${DIGITS.format(count)} ${unit}${count === 1 ? "" : "s"}`;

const isMean = ({ basis }: TimeBasis) => basis === "average" || basis === "flight";

/** "at hour 8,760" or "over 10 years". Empty where time does not matter. */
export function whenOf(time: TimeBasis): string {
  if (time.basis === "flight")
    return [
      time.period && `over ${counted(time.period, "hour")}`,
      time.flight_time && `of ${DIGITS.format(time.flight_time)}-hour flights`,
    ]
      .filter(Boolean)
      .join(" ");
  if (time.basis === "average") return time.period ? `over ${formatSpan(time.period)}` : "";
  return timeless.value || time.mission_time === undefined ? "" : `at hour ${DIGITS.format(time.mission_time)}`;
}

const QUANTITIES: Record<string, string> = {
  probability: "probability",
  frequency: "frequency per year",
  "per-hour": "failure frequency per hour",
  "per-flight-hour": "probability per flight hour",
};

const capital = (text: string) => text.replace(/^./, (letter) => letter.toUpperCase());
const named = (quantity: string, time: TimeBasis) => capital(isMean(time) ? `average ${quantity}` : quantity);

/** Short, for an axis or a column: "Average probability". With no basis, the bare quantity: "Probability". */
export const quantityOf = (measure = "probability", time: TimeBasis = {}): string =>
  named(QUANTITIES[measure] ?? measure, time);

/** In full: "Probability at hour 8,760", "Average probability over 10 years". */
export const meaningOf = (measure: string | undefined, time: TimeBasis): string =>
  `${quantityOf(measure, time)} ${whenOf(time)}`.trim();

/** The label of a failure frequency, whose unit stands with the figure. */
export const frequencyLabel = (time: TimeBasis): string => named("failure frequency", time);

/** The basis of the result that a component stands in. `ResultFrame` and the report's sections provide it. */
export const ResultBasis = createContext<TimeBasis>({});

export const useBasis = (): TimeBasis => useContext(ResultBasis);

/** The line under a figure that says what it is. */
export function Meaning({ measure, time }: { measure: string | undefined; time?: TimeBasis }) {
  const ofResult = useBasis();
  return <p class="meaning muted">{meaningOf(measure, time ?? ofResult)}</p>;
}

/** For a result with many figures and no headline: "Values at hour 8,760", "Averages over 10 years". */
export function BasisLine({ time }: { time: TimeBasis }) {
  const when = whenOf(time);
  return when ? <span class="meaning muted">{`${isMean(time) ? "Averages" : "Values"} ${when}`}</span> : null;
}

/** A failure frequency per hour, as a figure in another unit. */
export const inFrequencyUnit = (perHour: number, unit = frequencyUnit.value) => ({
  value: perHour * HOURS_IN[unit],
  measure: unit,
});

export const formatFrequency = (perHour: number, notation?: Notation): string =>
  formatMeasured(inFrequencyUnit(perHour), notation);

/** A failure frequency, which the server gives per hour, in the model's unit. */
export function Frequency({ perHour }: { perHour: number | null | undefined }) {
  return typeof perHour === "number" ? <Value {...inFrequencyUnit(perHour)} /> : <Value value={null} />;
}
