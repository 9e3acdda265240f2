/** Pasting a block from a spreadsheet into the event grid. It all goes in, or none of it does. */
import { type Draft, Refusal } from "../model/draft";
import { idOf } from "../model/names";
import { parseNumber, plural } from "../ui/format";
import { restored } from "./block";
import { COLUMNS, type Column, checkedName, NAME, PROBABILITY, TYPE, writeCell } from "./columns";

/** The selected cells: the events from the first selected row down, and the extent of the selection. */
export interface Target {
  ids: string[];
  column: number;
  rows: number;
  columns: number;
}

const ROWS_SEARCHED_FOR_HEADINGS = 10;

const columnFor = (heading: string) =>
  COLUMNS.find((column) => column.heading.test(heading.toLowerCase().replace(/\s+/g, " ")));

/** Rows that carry names are matched by them, so their order in the spreadsheet does not matter. */
function pasteByName(draft: Draft, block: string[][], first: number, columns: (Column | undefined)[]): string {
  const [rowOf, added] = [new Map<string, number>(), new Set<string>()];
  // The type decides what the figures mean, so it goes in first.
  const order = [...columns.entries()].sort(([, a], [, b]) => Number(b === TYPE) - Number(a === TYPE));
  for (const [at, cells] of block.entries()) {
    if (at < first || !cells.some(Boolean)) continue;
    const [name, where] = [checkedName(cells[columns.indexOf(NAME)] ?? ""), `Row ${at + 1}: `];
    if (!name) throw new Refusal(`${where}it has no name.`);
    if (rowOf.has(name)) throw new Refusal(`${where}${name} is in row ${rowOf.get(name)} too.`);
    rowOf.set(name, at + 1);
    const known = idOf(draft.base, name);
    if (known && draft.get("gates", known)) throw new Refusal(`${where}${name} is a gate, not an event.`);
    const id = known ?? draft.add("events", { name });
    if (!known) added.add(id);
    const figures = order.filter(([index, column]) => column?.numeric && cells[index]);
    if (figures.length > 1)
      throw new Refusal(`${where}${name} has more than one of a probability, a rate and a frequency.`);
    for (const [index, column] of order) {
      const text = cells[index];
      if (column && column !== NAME && text) writeCell(draft, id, column, text, where);
    }
  }
  return `Added ${plural(added.size, "event")} and changed ${draft.changes().length - added.size}.`;
}

function pasteInPlace(draft: Draft, block: string[][], target: Target): string {
  // One cell fills the whole selection.
  const single = block.length === 1 && block[0]?.length === 1;
  const rows = single
    ? Array.from({ length: target.rows }, () => Array<string>(target.columns).fill(block[0]?.[0] ?? ""))
    : block;
  if (rows.length > target.ids.length) {
    throw new Refusal(
      `The block has ${plural(rows.length, "row")}, but there are only ${target.ids.length} from here down. Include the names to add events.`,
    );
  }
  for (const [at, cells] of rows.entries()) {
    for (const [index, text] of cells.entries()) {
      const column = COLUMNS[target.column + index];
      if (!column && text) throw new Refusal("The block reaches past the last column.");
      if (column) writeCell(draft, target.ids[at] ?? "", column, text, `Row ${at + 1}: `);
    }
  }
  return `Changed ${plural(draft.changes().length, "event")}.`;
}

/** Returns a sentence on what it did. */
export function pasteBlock(draft: Draft, pasted: string[][], target: Target): string {
  const block = pasted.map((cells) => cells.map(restored));
  const headingRow = block.slice(0, ROWS_SEARCHED_FOR_HEADINGS).findIndex((cells) => {
    const found = cells.map(columnFor);
    return found.includes(NAME) && new Set(found.filter(Boolean)).size > 1;
  });
  const headings = block[headingRow];
  if (headings) {
    const columns = headings.map(columnFor).map((column, at, all) => (all.indexOf(column) === at ? column : undefined));
    const unknown = headings.filter((heading, at) => heading && !columns[at]);
    const summary = pasteByName(draft, block, headingRow + 1, columns);
    return unknown.length
      ? `${summary} Left out the ${unknown.length > 1 ? "columns" : "column"} ${unknown.join(", ")}.`
      : summary;
  }
  const renaming = block.length === 1 && block[0]?.length === 1 && target.ids.length > 0;
  if (target.column > 0 || renaming)
    return pasteInPlace(draft, block, renaming && !target.column ? { ...target, rows: 1, columns: 1 } : target);
  if (block.some((cells) => cells.slice(COLUMNS.length).some(Boolean)))
    throw new Refusal("The block reaches past the last column.");
  const namesAndNumbers = block.every(([, second, third]) => !third && (!second || parseNumber(second) !== null));
  return pasteByName(draft, block, 0, namesAndNumbers ? [NAME, PROBABILITY] : COLUMNS);
}
