/** Numbers as people read and type them. */
import type { Count } from "../api/types";

type Figure = number | "Infinity" | null | undefined;

/** A column is "scientific" throughout if any of its figures must be, so that they can be compared by eye. */
export type Notation = "own" | "scientific";

function needsExponent(value: Figure): boolean {
  if (typeof value !== "number" || value === 0 || !Number.isFinite(value)) return false;
  const rounded = Math.abs(Number(value.toPrecision(3)));
  return rounded < 1e-3 || rounded >= 1e6;
}

export const notationOf = (column: readonly Figure[]): Notation => (column.some(needsExponent) ? "scientific" : "own");

/** Three significant digits: 0.296, 0.00774, 9.92e-5. A value short of 1 is never shown as 1. */
export function formatValue(value: Figure, notation: Notation = "own"): string {
  if (value === null || value === undefined) return "–";
  if (value === "Infinity" || value === Infinity) return "∞";
  if (value === 0 || value === 1) return String(value);
  const rounded = Math.abs(Number(value.toPrecision(3)));
  let digits = 3;
  if (value < 1 && rounded === 1 && value > 0) {
    if (1 - value < 1e-7) return `1 − ${(1 - value).toExponential(0)}`;
    while (Number(value.toPrecision(digits)) === 1) digits++;
  }
  if (notation === "scientific" || needsExponent(value)) return value.toExponential(digits - 1).replace("e+", "e");
  return rounded >= 100 ? String(Number(value.toPrecision(3))) : value.toPrecision(digits);
}

export const HOURS_PER_YEAR = 8760;

/** By a result's measure, or by the unit of a failure frequency. */
const SUFFIXES: Record<string, string> = {
  frequency: "/yr",
  "per-flight-hour": "/FH",
  "per-hour": "/h",
  "per-year": "/yr",
  fit: " FIT",
};

/** A value with its unit. */
export const formatMeasured = ({ value, measure }: { value: number; measure?: string }, notation?: Notation): string =>
  formatValue(value, notation) + (SUFFIXES[measure ?? ""] ?? "");

/** Drops the noise that arithmetic leaves in the last digits. */
export const tidy = (value: number): number => Number(value.toPrecision(12));

const COUNTS = new Intl.NumberFormat("en-GB");

export const formatCount = (count: Count): string => COUNTS.format(count);

/** "1 cut set", "4 cut sets". */
export const plural = (count: Count, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${Number(count) === 1 ? one : many}`;

/** "A, B, C and 4 more". */
export const firstFew = (names: string[], most = 6): string =>
  names.slice(0, most).join(", ") + (names.length > most ? ` and ${formatCount(names.length - most)} more` : "");

/** A share of 0..1 as a percentage that is never rounded to all or nothing. */
export function formatPercent(share: number): string {
  if (share > 0 && share < 0.001) return "<0.1%";
  if (share < 1 && share > 0.999) return ">99.9%";
  return `${(share * 100).toFixed(1)}%`;
}

/** Every digit, in the form that one would type. */
export const formatExact = (value: number): string =>
  value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : String(value);

const THOUSANDS = [
  /^[+-]?[1-9]\d{0,2}(?<mark>[\s'’])\d{3}([\s'’]\d{3})*([.,]\d+)?$/,
  // A lone comma or point is a decimal mark; it groups thousands only beside another mark.
  /^[+-]?[1-9]\d{0,2}(?<mark>,)\d{3}((,\d{3})+|(,\d{3})*\.\d+)$/,
  /^[+-]?[1-9]\d{0,2}(?<mark>\.)\d{3}((\.\d{3})+|(\.\d{3})*,\d+)$/,
];

function ungrouped(text: string): string {
  const mark = THOUSANDS.map((pattern) => pattern.exec(text)?.groups?.mark).find(Boolean);
  if (!mark) return text;
  return mark === "," || mark === "." ? text.replaceAll(mark, "") : text.replace(/[\s'’]/g, "");
}

/** As East Asian keyboards type ASCII. */
const FULL_WIDTH = /[！-～]/g;

/** In plain small ASCII, without the apostrophe that a spreadsheet puts before a number that it keeps as text. */
export function respelt(text: string): string {
  const ascii = text.replace(FULL_WIDTH, (letter) => letter.normalize("NFKC")).replace(/[−–]/g, "-");
  return ascii.trim().toLowerCase().replace(/^'/, "");
}

/**
 * Reads 0.05, 0,05, 5e-2, 5%, 1/20, 8 760 and 1,234.5. Null if it is none of these.
 * The server reads files by the same rules, and tests/cases/numbers.json holds both to them.
 */
export function parseNumber(text: string): number | null {
  const spelt = respelt(text);
  const fraction = /^([^/]+)\/([^/]+)$/.exec(spelt);
  if (fraction) {
    const quotient = (parseNumber(fraction[1] ?? "") ?? NaN) / (parseNumber(fraction[2] ?? "") ?? NaN);
    return Number.isFinite(quotient) ? quotient : null;
  }
  const percent = spelt.endsWith("%");
  const figure = (percent ? spelt.slice(0, -1).trimEnd() : spelt).replace(/ ?([de]|[x×*] ?10 ?\^) ?/, "e");
  const plain = ungrouped(figure).replace(",", ".");
  if (!/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,4})?$/.test(plain)) return null;
  const value = percent ? Number((Number(plain) / 100).toPrecision(15)) : Number(plain);
  return Number.isFinite(value) ? value : null;
}
