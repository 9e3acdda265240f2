/** The event grid's rows, its selected cells, and what keys and the clipboard do to them. */

import { batch, computed, signal, untracked } from "@preact/signals";
import { messageOf } from "../../api/client";
import { valuingGroupOf } from "../../model/ccf";
import { equal } from "../../model/changes";
import { meanOf } from "../../model/distributions";
import { Refusal } from "../../model/draft";
import { expressionOf, unitFactor } from "../../model/edits/elements";
import { removeWithNegations } from "../../model/edits/fault-trees";
import { parameterIn, splitUnit } from "../../model/expressions";
import { compareNames, search } from "../../model/names";
import { cleanReferences } from "../../model/references";
import type { Expression } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { type LiveValues, live } from "../../store/live";
import { select, selection } from "../../store/view";
import { HOURS_PER_YEAR, parseNumber, plural } from "../../ui/format";
import { toast } from "../../ui/overlays/toast";
import { parseTime } from "../../ui/typed-time";
import { formatBlock, parseBlock } from "../../workbench/tables/block";
import { type Column, NAME, RATE, writeCell } from "../../workbench/tables/columns";
import { findHeadings, type Headings, mayHaveHeadings } from "../../workbench/tables/headings";
import { columnsOf } from "../../workbench/tables/time-columns";
import { updateEventsFromBlock } from "../failure-data";
import { reportDeletion } from "../fault-tree";
import { pasteBlock, type Target } from "./paste";
import { replacedBy } from "./replaced";

export const filter = signal("");
export const sorting = signal({ column: NAME, descending: false });

const events = computed(() => doc.value.events);
export const columns = computed(() => columnsOf(doc.value));
const reorder = signal(0);
/** Changes only when events come or go, so that a row does not jump away while it is being edited. */
const membership = computed(() => Object.keys(events.value).join());

/** The rate of an event that gives it in another unit, or by a parameter, a distribution or a formula. */
export const indirectRate = (id: string): Expression | undefined =>
  cellText(id, RATE) ? undefined : expressionOf(events.value[id]?.failure, "rate");

/** Undefined for a formula, which only the server works out. */
function perHour(rate: Expression | undefined, values: LiveValues | null): number | undefined {
  const { core, unit } = splitUnit(rate);
  const value = (values?.parameters[parameterIn(core) ?? ""] ?? meanOf(core) ?? NaN) * unitFactor(unit, "rate");
  return Number.isNaN(value) ? undefined : value;
}

/** The figure that an event has from its CCF group or, if it states none in this column, from its failure data. */
export function computedFigure(id: string, column: Column, values = live.value): number | undefined {
  const [known, group] = [values?.events[id], valuingGroupOf(doc.value, id)];
  if (column === RATE) return group ? undefined : perHour(indirectRate(id), values);
  // The members of an unfinished group come with their own values.
  const applies = group ? values?.ccf_groups[group.id] : !cellText(id, column);
  return applies && known?.measure === column.key ? known.value : undefined;
}

/** The sort key of a cell that holds a number or a time. A time is in hours. */
function sizeOf(text: string): number {
  const time = parseTime(text) ?? -1;
  return typeof time === "number" ? time : time.value * (time.unit === "days" ? 24 : HOURS_PER_YEAR);
}

/** Values are away for a moment after each edit, which is just when an added row is sorted in. */
let lastValues: LiveValues | null = null;

export const rows = computed(() => {
  membership.value;
  reorder.value;
  const [all, { column, descending }] = [events.peek(), sorting.value];
  lastValues = live.peek() ?? lastValues;
  const lastFigure = (id: string) => untracked(() => computedFigure(id, column, lastValues));
  const keyed = search([all], filter.value, Infinity).map((id) => {
    const text = all[id] ? column.read(all[id]) : "";
    const number = column.numeric ? (lastFigure(id) ?? parseNumber(text) ?? -1) : column.field ? sizeOf(text) : 0;
    return { id, text, number };
  });
  keyed.sort((a, b) => (a.number - b.number || compareNames(a.text, b.text)) * (descending ? -1 : 1));
  return keyed.map((row) => row.id);
});

export function sortAfresh(): void {
  reorder.value++;
}

export interface Cell {
  row: number;
  column: number;
}

/** The selection stretches from the anchor to the cursor. The row after the last is for adding an event. */
export const cursor = signal<Cell>({ row: 0, column: 0 });
const anchor = signal<Cell>({ row: 0, column: 0 });
/** The event being typed about, which other people's edits may move to another row, and the text started from. */
export const editing = signal<{ id: string | undefined; text: string } | null>(null);

const PASTE = "Paste into the event grid";
const DELETED = "That event has been deleted.";

export const range = computed(() => {
  const [a, b] = [anchor.value, cursor.value];
  return {
    top: Math.min(a.row, b.row),
    bottom: Math.max(a.row, b.row),
    left: Math.min(a.column, b.column),
    right: Math.max(a.column, b.column),
  };
});

const selectedIds = () => rows.value.slice(range.value.top, range.value.bottom + 1);
const selectedColumns = () => columns.value.slice(range.value.left, range.value.right + 1);

export function moveTo({ row, column }: Cell, extend = false): void {
  const within = (value: number, most: number) => Math.max(0, Math.min(value, most));
  batch(() => {
    cursor.value = { row: within(row, rows.value.length), column: within(column, columns.value.length - 1) };
    if (!extend) anchor.value = cursor.value;
    select(selectedIds());
  });
}

/** Puts the cursor on an event or, given none, in the row for a new one. */
function moveToEvent(id: string | undefined): void {
  if (id && !rows.value.includes(id)) filter.value = "";
  const row = id ? rows.value.indexOf(id) : rows.value.length;
  if (range.value.top !== row || range.value.bottom !== row) moveTo({ row, column: cursor.value.column });
}

/** Keeps the cursor on its event as rows come and go, or takes it to one that a search or a problem has chosen. */
export function followSelection(): void {
  const [typing, [id]] = [editing.value, selection.value];
  if (typing?.id && !events.value[typing.id]) {
    editing.value = null;
    toast(DELETED, { error: true });
  } else if (typing) moveToEvent(typing.id);
  else if (id && events.value[id] && !equal(selection.value, selectedIds())) moveToEvent(id);
}

export function cellText(id: string | undefined, column: Column | undefined): string {
  const event = events.value[id ?? ""];
  return event && column ? column.read(event) : "";
}

export function startEditing(text?: string): void {
  const id = rows.value[cursor.value.row];
  if (!readOnly.value) editing.value = { id, text: text ?? cellText(id, columns.value[cursor.value.column]) };
}

/** What is typed goes into every selected row, except for a name. */
export function commitCell(id: string | undefined, column: Column, text: string): boolean {
  if (!id && !text) return true;
  let [written, replaced] = [id, ""];
  const others =
    id && column !== NAME && selectedIds().includes(id) ? selectedIds().filter((other) => other !== id) : [];
  const subject = others.length ? plural(others.length + 1, "event") : cellText(id, NAME);
  const done = edit(id ? `Change ${subject}` : "Add event", (draft) => {
    written ??= draft.add("events", { name: draft.freshName("B") });
    if (!draft.get("events", written)) throw new Refusal(DELETED);
    for (const each of [written, ...others]) writeCell(draft, each, column, text);
    if (text) replaced = replacedBy(draft);
  });
  if (replaced) toast(replaced, { long: true });
  if (done && !id) moveToEvent(written);
  return done;
}

export function clearCells(): void {
  edit("Clear cells", (draft) => {
    if (selectedColumns().includes(NAME))
      throw new Refusal("An event needs its name. To delete it, use Delete events.");
    for (const id of selectedIds()) for (const column of selectedColumns()) writeCell(draft, id, column, "");
  });
}

export function deleteEvents(): void {
  const ids = selection.value;
  const deleted = edit(`Delete ${plural(ids.length, "event")}`, (draft) => {
    for (const id of ids) removeWithNegations(draft, id);
    cleanReferences(draft);
  });
  if (!deleted) return;
  reportDeletion();
  moveTo({ row: range.value.top, column: cursor.value.column });
}

export const copiedText = (): string =>
  formatBlock(selectedIds().map((id) => selectedColumns().map((column) => cellText(id, column))));

function pasteCells(block: string[][], target: Target): void {
  let [summary, replaced] = ["", ""];
  const pasted = edit(PASTE, (draft) => {
    try {
      summary = pasteBlock(draft, block, target);
      replaced = replacedBy(draft);
    } catch (error) {
      throw error instanceof Refusal ? new Refusal(`Nothing was pasted. ${error.message}`) : error;
    }
  });
  if (pasted) toast(`${summary} ${replaced}`.trim(), { topic: PASTE, long: Boolean(replaced) });
}

/** The server reads a block with headings, as it reads any table of event data. */
async function pasteUnderHeadings(text: string, block: string[][], { row, meanings }: Headings, target: Target) {
  if (!meanings.includes("name") && !meanings.includes("id"))
    throw new Error(
      `Row ${row + 1} looks like headings, but none is Name. Head the names Name, or leave that row out.`,
    );
  if (meanings.length > 1) return updateEventsFromBlock(text, PASTE);
  // Names alone. Printed lists repeat their heading.
  const names = block.slice(row + 1).filter((cells) => !equal(cells, block[row]));
  pasteCells([[], ...names.map((cells) => cells.filter(Boolean))], { ...target, column: 0 });
}

export async function pasteText(text: string): Promise<void> {
  const { top, bottom, left, right } = range.value;
  const [ids, block] = [rows.value.slice(top), parseBlock(text)];
  const target = {
    ids,
    column: ids.length ? left : 0,
    rows: Math.max(1, Math.min(bottom - top + 1, ids.length)),
    columns: right - left + 1,
  };
  try {
    const headings = mayHaveHeadings(doc.value, block) ? await findHeadings(doc.value, block) : null;
    if (headings) await pasteUnderHeadings(text, block, headings, target);
    else pasteCells(block, target);
  } catch (error) {
    toast(`Nothing was pasted. ${messageOf(error)}`, { error: true, topic: PASTE });
  }
  if (range.value.top === top && !editing.value) moveTo({ row: top, column: left });
}
