/** A length of time as it is typed in one cell: 8760, 90 days, 6 months, 1 y. */
import { numberFault } from "./fields";
import { formatExact, HOURS_PER_YEAR, parseNumber, tidy } from "./format";

export type TypedTime = number | { value: number; unit: "days" | "years" };

const UNIT =
  /(?<=[\d.\s])(?:(?<hours>h|hrs?|hours?)|(?<days>d|days?)|(?<weeks>w|wks?|weeks?)|(?<months>mo|months?)|(?<years>y|yrs?|years?))\s*$/i;

const numberIn = (text: string) => text.replace(UNIT, "");

export function timeFault(text: string, { positive }: { positive?: boolean } = {}): string | null {
  if (text.trim() && parseNumber(numberIn(text)) === null) return "Enter hours, or a time such as 90 days or 1 year.";
  return (
    numberFault(numberIn(text), { min: 0 }) ??
    (positive && parseNumber(numberIn(text)) === 0 ? "Enter a time above 0." : null)
  );
}

/** A bare number is in hours. Null if there is no number. */
export function parseTime(text: string): TypedTime | null {
  const [value, { days, weeks, months, years } = {}] = [parseNumber(numberIn(text)), UNIT.exec(text)?.groups];
  if (value === null) return null;
  if (months) return tidy((value * HOURS_PER_YEAR) / 12);
  if (days || weeks) return { value: weeks ? tidy(7 * value) : value, unit: "days" };
  return years ? { value, unit: "years" } : value;
}

export const formatTime = (value: number, unit = "hours"): string =>
  unit === "hours" ? formatExact(value) : `${formatExact(value)} ${value === 1 ? unit.slice(0, -1) : unit}`;
