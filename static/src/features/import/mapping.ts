/** The user's corrections to how columns are read. Whatever they leave out, the server guesses. */
import type { Received, Sent } from "../../api/types";
import type { Mapping } from "./files";

export type Preview = Received<"ImportPreview">;
export type Table = Preview["tables"][number];
export type Column = Table["columns"][number];

type ColumnChoice = Sent<"ColumnChoice">;
type SheetChoice = Sent<"SheetChoice">;

/** The server takes the last choice that fits a column, so this one overrides any from a saved mapping. */
export function withColumn(mapping: Mapping, table: Table, column: Column, meaning: string, unit?: string): Mapping {
  const choice = { sheet: table.sheet, column: column.column, heading: column.heading, meaning, unit } as ColumnChoice;
  const isSame = (other: ColumnChoice) =>
    other.sheet === choice.sheet && other.column === choice.column && other.heading === choice.heading;
  return { ...mapping, columns: [...(mapping.columns ?? []).filter((other) => !isSame(other)), choice] };
}

export function withSheet(mapping: Mapping, { sheet }: Table, change: Partial<SheetChoice>): Mapping {
  const sheets = mapping.sheets ?? [];
  const choice = { ...sheets.findLast((other) => (other.sheet ?? sheet) === sheet), sheet, ...change } as SheetChoice;
  const changed = { ...mapping, sheets: [...sheets.filter((other) => other.sheet !== sheet), choice] };
  // Under other headings, the columns are other columns.
  return change.heading_row
    ? { ...changed, columns: mapping.columns?.filter((each) => each.sheet !== sheet) }
    : changed;
}
