/** The distributions that can be edited, with their arguments in Open-PSA's order. */

import { tidy } from "../ui/format";
import type { Expression } from "./types";

interface Distribution {
  label: string;
  fields: [string, string];
  mean: (a: number, b: number) => number;
  /** Arguments with a given mean, to start from. Null if there are none. */
  around: (mean: number, most: number) => number[] | null;
  /** What is wrong with the arguments, if anything. */
  fault: (a: number, b: number) => string | false;
}

const ABOVE_ZERO = (a: number, b: number) => Math.min(a, b) <= 0 && "Enter a number above 0.";

export const DISTRIBUTIONS: Record<string, Distribution> = {
  "lognormal-deviate": {
    label: "Lognormal",
    fields: ["Mean", "Error factor"],
    mean: (mean) => mean,
    around: (mean) => (mean > 0 ? [mean, 3, 0.95] : null),
    fault: (mean, factor) => (mean < 0 ? "The mean cannot be below 0." : factor < 1 && "An error factor is 1 or more."),
  },
  "beta-deviate": {
    label: "Beta",
    fields: ["Alpha", "Beta"],
    mean: (alpha, beta) => alpha / (alpha + beta),
    around: (mean) => (mean > 0 && mean < 1 ? [1, (1 - mean) / mean] : null),
    fault: ABOVE_ZERO,
  },
  "gamma-deviate": {
    label: "Gamma",
    fields: ["Shape", "Scale"],
    mean: (shape, scale) => shape * scale,
    around: (mean) => (mean > 0 ? [1, mean] : null),
    fault: ABOVE_ZERO,
  },
  "normal-deviate": {
    label: "Normal",
    fields: ["Mean", "Standard deviation"],
    mean: (mean) => mean,
    around: (mean) => [mean, Math.abs(mean) / 10],
    fault: (_, deviation) => deviation < 0 && "A standard deviation cannot be below 0.",
  },
  "uniform-deviate": {
    label: "Uniform",
    fields: ["Lowest", "Highest"],
    mean: (low, high) => (low + high) / 2,
    around: (mean, most) => [-1, 1].map((side) => mean + side * Math.min(Math.abs(mean) / 2, most - mean)),
    fault: (low, high) => low > high && "The lowest value cannot be above the highest.",
  },
};

export interface Deviate {
  operation: string;
  distribution: Distribution;
  values: [number, number, ...number[]];
}

/** A distribution whose arguments are plain numbers. A lognormal of mu and sigma has no fields, so it is left out. */
export function deviateIn(core: Expression | undefined): Deviate | undefined {
  if (typeof core !== "object" || !("operation" in core)) return undefined;
  const { operation, arguments: values = [] } = core;
  const distribution = DISTRIBUTIONS[operation];
  const plain =
    values.length === (operation === "lognormal-deviate" ? 3 : 2) && values.every((value) => typeof value === "number");
  return distribution && plain ? { operation, distribution, values: values as Deviate["values"] } : undefined;
}

export function meanOf(core: Expression | undefined): number | undefined {
  const deviate = deviateIn(core);
  return deviate
    ? tidy(deviate.distribution.mean(deviate.values[0], deviate.values[1]))
    : typeof core === "number"
      ? core
      : undefined;
}
