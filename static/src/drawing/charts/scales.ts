import { scaleLinear, scaleLog } from "d3-scale";
import { notationOf } from "../../ui/format";

export interface Axis {
  label: string;
  log?: boolean;
  /** A logarithmic axis goes no lower. Smaller values are drawn at its low end. */
  floor?: number;
  /** Runs from high to low, as a cut-off does. */
  reversed?: boolean;
  /** Ticks fall on whole numbers only. */
  whole?: boolean;
  /** The axis ends at the data, not at the next round number. */
  tight?: boolean;
}

export interface Scale {
  at: (value: number) => number;
  ticks: number[];
}

export function extent(values: number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** A logarithmic axis has no place for 0, so that is drawn at its low end. */
function logarithmic(axis: Axis, values: number[], range: number[], count: number): Scale {
  const positive = values.map((value) => Math.max(value, axis.floor ?? 0)).filter((value) => value > 0);
  const [least, most] = positive.length ? extent(positive) : [1, 10];
  const first = Math.max(-300, Math.floor(Math.log10(least) + 1e-9));
  const last = Math.max(first + 1, Math.ceil(Math.log10(most) - 1e-9));
  const step = Math.ceil((last - first) / count);
  const decades: number[] = [];
  for (let power = last; power >= first; power -= step) decades.unshift(Number(`1e${power}`));
  const [low, high] = axis.tight && least < most ? [least, most] : [Number(`1e${first}`), Number(`1e${last}`)];
  const scale = scaleLog([low, high], range);
  const steps = axis.tight && 3 * Math.log10(high / low) <= count ? [1, 2, 5] : [1];
  const ticks = decades
    .flatMap((decade) => steps.map((each) => each * decade))
    .filter((tick) => low <= tick && tick <= high);
  return { at: (value) => scale(Math.max(value, low)), ticks: ticks.length > 1 ? ticks : scale.ticks(count) };
}

function linear(axis: Axis, values: number[], range: number[], count: number): Scale {
  const [least, most] = extent(axis.tight && values.length ? values : [0, ...values]);
  const scale = scaleLinear([least, most > least ? most : least + (Math.abs(least) || 1)], range);
  if (!axis.tight) scale.nice(count);
  return { at: scale, ticks: scale.ticks(count).filter((tick) => !axis.whole || Number.isInteger(tick)) };
}

/** Maps `values` onto the pixels `from` to `to`, with about `count` ticks. */
export function makeScale(axis: Axis, values: number[], from: number, to: number, count: number): Scale {
  const range = axis.reversed ? [to, from] : [from, to];
  const finite = values.filter(Number.isFinite);
  return axis.log ? logarithmic(axis, finite, range, count) : linear(axis, finite, range, count);
}

/** Ticks are round numbers, so they are written in full and never read alike. An axis has one notation. */
export function formatTicks(ticks: number[]): string[] {
  const plain = notationOf(ticks) === "own";
  return ticks.map((tick) =>
    plain || tick === 0
      ? tick.toLocaleString("en-GB", { maximumSignificantDigits: 10 })
      : Number(tick.toPrecision(10)).toExponential().replace("e+", "e"),
  );
}
