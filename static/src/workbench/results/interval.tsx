/** The 95% interval of a sampled value. */
import { useContext } from "preact/hooks";
import { formatExact, formatMeasured, formatValue, type Notation, notationOf, tidy } from "../../ui/format";
import { ColumnNotation } from "../../ui/value";

export interface WithInterval {
  interval?: readonly number[] | null;
  measure?: string | null;
}

/** To three digits, away from the middle, so that rounding never narrows an interval. */
function outward(end: number, round: (digits: number) => number): number {
  const unit = 10 ** (Math.floor(Math.log10(end)) - 2);
  return end > 0 && Number.isFinite(end) ? tidy(round(tidy(end / unit)) * unit) : end;
}

/** "9.92e-6 to 9.99e-6"; empty if there is none. */
export function intervalText({ interval, measure }: WithInterval, notation: Notation = "own"): string {
  const [low, high] = interval ?? [];
  if (low === undefined || high === undefined) return "";
  const [from, to] = [outward(low, Math.floor), outward(high, Math.ceil)];
  const shared = notation === "own" ? notationOf([from, to]) : notation;
  return `${formatValue(from, shared)} to ${formatMeasured({ value: to, measure: measure ?? undefined }, shared)}`;
}

export function Interval(figure: WithInterval) {
  const text = intervalText(figure, useContext(ColumnNotation));
  if (!text) return null;
  const ends = figure.interval?.map(formatExact).join(" and ");
  return (
    <span class="interval number muted" title={`95 times in 100, the true value is between ${ends}`}>
      95%: {text}
    </span>
  );
}
