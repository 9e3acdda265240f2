/** Telling a pasted block's headings from its data. */
import { idOf } from "../../model/names";
import type { Model } from "../../model/types";
import { parseNumber } from "../../ui/format";
import { COLUMNS, type Column, NAME } from "./columns";

const ROWS_SEARCHED = 10;

/** Headings of failure data that the grid has no column for, with or without a unit after them. */
const FAILURE_DATA =
  /^(units?|((failure )?rate|lambda|λ|freq(uency)?|prob(ability)?|((exposure|mission|repair) )?time|mttr|((proof )?test )?interval|first test|(weibull )?(scale|shape|shift)|error factor|ef|state),? ?([([/].*|per .*)?)$/;

/** The only headings that are known to say nothing of what a number means. */
const REMARK = /^(notes?|comments?|remarks?|(data )?sources?|ref(erences?|\.)?|(sub)?system|no\.?|#)$/;

export const NOT_PER_HOUR = /(\bper |\/ ?)(y|yr|year|annum|day|million|10)\b|\bFITs?\b/i;

const plain = (heading: string) => heading.toLowerCase().replace(/[\s_]+/g, " ");

export const columnFor = (heading: string): Column | undefined =>
  COLUMNS.find((column) => column.heading.test(plain(heading)));

export const isFailureData = (heading: string): boolean => FAILURE_DATA.test(plain(heading));
export const isRemark = (heading: string): boolean => REMARK.test(plain(heading));

const isHeading = (text: string) => Boolean(columnFor(text)) || isFailureData(text);

/** Whether a row holds a heading, and neither a number nor the name of a gate or event. P or Q may be a new name. */
export const looksLikeHeadings = (model: Model, cells: string[]): boolean =>
  cells.some((text) => text.length > 1 && isHeading(text)) &&
  !cells.some((text) => parseNumber(text) !== null || idOf(model, text));

/** The index of the row that has the heading Name, or -1. */
export function headingRowOf(model: Model, block: string[][]): number {
  const top = block.slice(0, ROWS_SEARCHED);
  const hasName = (cells: string[]) => cells.some((text) => columnFor(text) === NAME);
  const sure = top.findIndex(
    (cells) => hasName(cells) && cells.some((text) => isHeading(text) && columnFor(text) !== NAME),
  );
  if (sure >= 0) return sure;
  // With no other heading that we know, only the first row under any title will do.
  const widths = top.map((cells) => cells.filter(Boolean).length);
  const first = widths.findIndex((width) => width >= Math.min(2, Math.max(...widths)));
  const cells = top[first] ?? [];
  return block.length > first + 1 && hasName(cells) && looksLikeHeadings(model, cells) ? first : -1;
}
