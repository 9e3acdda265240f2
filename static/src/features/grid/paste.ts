/** Pasting a block from a spreadsheet into the event grid. It all goes in, or none of it does. */

import { type Draft, Refusal } from "../../model/draft";
import { idOf, idsAlike } from "../../model/names";
import { firstFew, parseNumber, plural } from "../../ui/format";
import { restored } from "../../workbench/tables/block";
import { type Column, checkedName, NAME, PROBABILITY, TYPE, writeCell } from "../../workbench/tables/columns";
import { columnsOf } from "../../workbench/tables/time-columns";

/** The selected cells: the events from the first selected row down, and the extent of the selection. */
export interface Target {
  ids: string[];
  column: number;
  rows: number;
  columns: number;
}

/** The order of writing: empty cells clear old figures, then the type decides what new ones mean, then the rest. */
const turn = ([column, text]: [Column, string]) => (!text ? 0 : column === TYPE ? 1 : 2);

function writeRow(draft: Draft, id: string, cells: [Column, string][], where: string): void {
  if (cells.filter(([column, text]) => column.numeric && text).length > 1) {
    const name = draft.get("events", id)?.name;
    throw new Refusal(`${where}${name} has more than one of a probability, a rate and a frequency.`);
  }
  for (const [column, text] of cells.toSorted((a, b) => turn(a) - turn(b))) writeCell(draft, id, column, text, where);
}

/** Letter case is forgiven where that leaves no doubt. */
function findByName({ base }: Draft, name: string, where: string): string | undefined {
  const exact = idOf(base, name);
  const alike = exact ? [exact] : idsAlike(base, name);
  if (alike.length < 2) return alike[0];
  const names = alike.map((id) => (base.events[id] ?? base.gates[id])?.name ?? "");
  throw new Refusal(`${where}${name} could be any of ${firstFew(names)}.`);
}

/** Rows that carry names are matched by them, so their order in the spreadsheet does not matter. */
function pasteByName(draft: Draft, block: string[][], columns: Column[]): string {
  const [rowOf, added] = [new Map<string, number>(), new Set<string>()];
  for (const [at, cells] of block.entries()) {
    if (!cells.some(Boolean)) continue;
    const [name, where] = [checkedName(cells[columns.indexOf(NAME)] ?? ""), `Row ${at + 1}: `];
    if (!name) throw new Refusal(`${where}it has no name.`);
    const known = findByName(draft, name, where);
    const spelt = draft.get("events", known ?? "")?.name ?? name;
    if (rowOf.has(spelt)) throw new Refusal(`${where}${name} is in row ${rowOf.get(spelt)} too.`);
    rowOf.set(spelt, at + 1);
    if (known && draft.get("gates", known)) throw new Refusal(`${where}${name} is a gate, not an event.`);
    const id = known ?? draft.add("events", { name });
    if (!known) added.add(id);
    const given = columns.flatMap((column, index): [Column, string][] =>
      column !== NAME && cells[index] ? [[column, cells[index]]] : [],
    );
    writeRow(draft, id, given, where);
  }
  return `Added ${plural(added.size, "event")} and changed ${draft.changes().length - added.size}.`;
}

function refuseOverhang(block: string[][], columns: Column[]): void {
  if (block.some((cells) => cells.slice(columns.length).some(Boolean)))
    throw new Refusal("The block reaches past the last column.");
}

/** A number that would become a description shows that the columns are not in the grid's order. */
function refuseStrayNumbers(draft: Draft, block: string[][]): void {
  for (const [at, [name = "", second = ""]] of block.entries()) {
    if (parseNumber(second) === null || draft.get("events", idOf(draft.base, name) ?? "")?.description === second)
      continue;
    throw new Refusal(
      `Row ${at + 1}: ${second} would be the description of ${name}. Put headings above the columns, such as Name and Probability.`,
    );
  }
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
  const columns = columnsOf(draft.base).slice(target.column);
  refuseOverhang(rows, columns);
  for (const [at, cells] of rows.entries()) {
    const given = columns.slice(0, cells.length).map((column, index): [Column, string] => [column, cells[index] ?? ""]);
    writeRow(draft, target.ids[at] ?? "", given, `Row ${at + 1}: `);
  }
  return `Changed ${plural(draft.changes().length, "event")}.`;
}

/** Pastes a block with no headings. Returns a sentence on what it did. */
export function pasteBlock(draft: Draft, pasted: string[][], target: Target): string {
  const block = pasted.map((cells) => cells.map(restored));
  const renaming = block.length === 1 && block[0]?.length === 1 && target.ids.length > 0;
  if (target.column > 0 || renaming)
    return pasteInPlace(draft, block, renaming && !target.column ? { ...target, rows: 1, columns: 1 } : target);
  refuseOverhang(block, columnsOf(draft.base));
  const namesAndNumbers = block.every(
    ([, second, ...rest]) => !rest.some(Boolean) && (!second || parseNumber(second) !== null),
  );
  if (!namesAndNumbers) refuseStrayNumbers(draft, block);
  return pasteByName(draft, block, namesAndNumbers ? [NAME, PROBABILITY] : columnsOf(draft.base));
}
