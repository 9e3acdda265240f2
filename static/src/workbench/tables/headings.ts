/** Telling a pasted block's headings from its data. Only the server knows the headings that people use. */
import { api } from "../../api/client";
import type { Received } from "../../api/types";
import { idOf } from "../../model/names";
import type { Model } from "../../model/types";
import { parseNumber } from "../../ui/format";
import { formatBlock } from "./block";

const ROWS_SEARCHED = 10;
const ROWS_SENT = 40;

export interface Headings {
  /** The index of their row. */
  row: number;
  /** Of each column that has a heading or cells, from left to right; `ignore` if it is not understood. */
  meanings: string[];
  /** Whether any column has a unit. */
  hasUnits: boolean;
}

/** A row with a number, or the name of a gate or event, is data. */
const mayBeHeadings = (model: Model, cells: string[]): boolean =>
  cells.some((text) => text.length > 1) && !cells.some((text) => parseNumber(text) !== null || idOf(model, text));

/** A block that cannot have headings is pasted without asking the server, and so also while that is away. */
export const mayHaveHeadings = (model: Model, block: string[][]): boolean =>
  block.slice(0, Math.min(ROWS_SEARCHED, block.length - 1)).some((cells) => mayBeHeadings(model, cells));

export const blockAsForm = (text: string): FormData => {
  const form = new FormData();
  form.append("file", new File([text], "Pasted block.tsv"));
  return form;
};

export async function findHeadings(model: Model, block: string[][]): Promise<Headings | null> {
  const form = blockAsForm(formatBlock(block.slice(0, ROWS_SENT)));
  const [table] = (await api.post<Received<"ImportPreview">>("/models/import/preview", form)).tables;
  if (!table || !mayBeHeadings(model, block[table.heading_row - 1] ?? [])) return null;
  // P or Q alone is more likely a new event's name.
  if (!table.columns.some(({ heading, meaning }) => meaning !== "ignore" && heading.length > 1)) return null;
  return {
    row: table.heading_row - 1,
    meanings: table.columns.map(({ meaning }) => meaning),
    hasUnits: table.columns.some(({ unit }) => unit),
  };
}
