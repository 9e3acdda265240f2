/** A target, and whether it is met, in words. */
import type { Received, Sent } from "../api/types";
import { formatExact } from "./format";
import { FREQUENCY_UNITS } from "./meaning";

export type Target = Sent<"Target">;
export type Verdict = Received<"Verdict">;

/** The `measure` that gives a figure the target's unit. */
export const measureOfTarget = ({ quantity, unit = "per-hour" }: Target): string =>
  quantity === "frequency" ? unit : quantity;

/** "average probability below 0.01", "frequency below 10 FIT". */
export function limitText({ quantity, limit, unit = "per-hour", average }: Target): string {
  const below = `below ${formatExact(limit)}`;
  if (quantity === "per-flight-hour") return `${below} per flight hour`;
  return `${average ? "average " : ""}${quantity} ${below}${quantity === "frequency" ? ` ${FREQUENCY_UNITS[unit]}` : ""}`;
}

/** "8.9×". A factor near 1 keeps the digits that tell it from 1. */
function factorText(factor: number): string {
  if (factor >= 1e4) return `${factor.toExponential(0).replace("e+", "e")}×`;
  let digits = 2;
  while (digits < 10 && Number(factor.toPrecision(digits)) === 1) digits++;
  return `${Number(factor.toPrecision(digits))}×`;
}

/** "met by 8.9×", "missed by 2.1×", "not judged". */
export function outcomeText({ met, margin }: Verdict): string {
  if (met === null) return "not judged";
  if (typeof margin !== "number" || !margin) return met ? "met" : "missed";
  if (met) return `met by ${factorText(margin)}`;
  return margin > 1 - 1e-9 ? "missed: on the limit" : `missed by ${factorText(1 / margin)}`;
}

export const toneOfVerdict = ({ met }: Verdict) => (met === null ? "warning" : met ? "success" : "danger");
