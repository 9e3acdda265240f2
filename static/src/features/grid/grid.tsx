/** A spreadsheet of the events. Only the rows in view are in the page. */

import { ArrowDown, ArrowUp, Link2 } from "lucide-preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { SHAPE_ICONS, shapeOf } from "../../drawing/fault-tree/symbols";
import { valuingGroupOf } from "../../model/ccf";
import { formatExpression, parameterIn, splitUnit } from "../../model/expressions";
import { FAILURE_MODELS, valuesOf } from "../../model/failure-models";
import type { Expression, ModelEvent } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { selection } from "../../store/view";
import { classes } from "../../ui/button";
import { formatValue } from "../../ui/format";
import { type Column, NAME, RATE } from "../../workbench/tables/columns";
import * as grid from "./state";

const ROW_HEIGHT = 30;
const SPARE_ROWS = 6;

interface CellEditorProps {
  id: string | undefined;
  column: Column;
  initial: string;
  done: (by?: grid.Cell) => void;
}

function CellEditor({ id, column, initial, done }: CellEditorProps) {
  const ref = useRef<HTMLTextAreaElement>(null);
  const finished = useRef(false);
  useLayoutEffect(() => {
    if (!ref.current) return;
    ref.current.value = initial;
    ref.current.focus({ preventScroll: true });
  }, []);
  const finish = (by?: grid.Cell) => {
    finished.current = true;
    done(by);
  };
  const commit = () => grid.commitCell(id, column, ref.current?.value.trim() ?? "");
  const onKeyDown = (event: KeyboardEvent) => {
    event.stopPropagation();
    const by = { Enter: { row: 1, column: 0 }, Tab: { row: 0, column: event.shiftKey ? -1 : 1 } }[event.key];
    if (event.isComposing || (!by && event.key !== "Escape")) return;
    event.preventDefault();
    if (!by || commit()) finish(by);
  };
  const onBlur = () => {
    if (finished.current || !document.hasFocus()) return;
    finished.current = true;
    commit();
    grid.editing.value = null;
  };
  return (
    <textarea
      ref={ref}
      class="grid-editor"
      rows={1}
      dir="auto"
      aria-label={column.label}
      onKeyDown={onKeyDown}
      onBlur={onBlur}
    />
  );
}

function IndirectRate({ rate, perHour }: { rate: Expression; perHour: number | undefined }) {
  const [given, linked] = [formatExpression(doc.value, rate), parameterIn(splitUnit(rate).core)];
  return (
    <>
      {linked && <Link2 size={12} />}
      <i class="muted" title={linked ? `From the parameter ${given}` : `Given as ${given}`}>
        {perHour !== undefined ? formatValue(perHour) : !linked && "formula"}
      </i>
    </>
  );
}

/** A field that the event's failure model needs says so while it is empty. */
function FieldCell({ event, column }: { event: ModelEvent; column: Column }) {
  const [text, given] = [column.read(event), valuesOf(event.failure)[column.key]];
  if (text) return <span class="truncate">{text}</span>;
  if (given != null) {
    const words = formatExpression(doc.value, given);
    return (
      <i class="truncate muted" title={words}>
        {words}
      </i>
    );
  }
  const quantity = event.failure && FAILURE_MODELS[event.failure.model].quantities[column.key];
  return quantity && !quantity.placeholder ? <span class="needed">needed</span> : null;
}

function CellContent({ id, column }: { id: string | undefined; column: Column }) {
  const event = doc.value.events[id ?? ""];
  if (!id || !event) return column === NAME && !readOnly.value ? <span class="muted">New event…</span> : null;
  if (column.field) return <FieldCell event={event} column={column} />;
  const Icon = SHAPE_ICONS[shapeOf(event)];
  const computed = grid.computedFigure(id, column);
  const group = column.numeric && valuingGroupOf(doc.value, id);
  const rate = column === RATE ? grid.indirectRate(id) : undefined;
  if (rate && !group) return <IndirectRate rate={rate} perHour={computed} />;
  if (column === RATE && !group && !column.read(event)) return <FieldCell event={event} column={column} />;
  const text = rate ? formatExpression(doc.value, rate) : column.read(event);
  const origin = group ? `The total probability of the CCF group ${group.name}` : "Computed from its failure data";
  return (
    <>
      {column === NAME && <Icon size={14} />}
      {text &&
        (group ? (
          <s class="truncate muted" title={`${text} is not used: the CCF group ${group.name} gives the probability`}>
            {text}
          </s>
        ) : (
          <bdi class="truncate" title={text.length > 16 ? text : undefined}>
            {text}
          </bdi>
        ))}
      {computed !== undefined && (
        <i class="muted" title={origin}>
          {formatValue(computed)}
        </i>
      )}
    </>
  );
}

function Heading({ column }: { column: Column }) {
  const { column: sorted, descending } = grid.sorting.value;
  const Arrow = descending ? ArrowDown : ArrowUp;
  const sort = () => {
    grid.sorting.value = { column, descending: sorted === column && !descending };
    grid.moveTo({ row: 0, column: grid.columns.value.indexOf(column) });
  };
  return (
    <th
      scope="col"
      class={classes((column.numeric || column.field) && "number")}
      aria-sort={sorted !== column ? undefined : descending ? "descending" : "ascending"}
    >
      <button type="button" onClick={sort}>
        {column.label}
        {sorted === column && <Arrow size={12} />}
      </button>
    </th>
  );
}

function destination(event: KeyboardEvent, page: number): grid.Cell | undefined {
  const { row, column } = grid.cursor.value;
  const far = event.ctrlKey || event.metaKey ? Infinity : 1;
  const last = grid.rows.value.length - Number(far > 1 || readOnly.value);
  return {
    ArrowUp: { row: row - far, column },
    ArrowDown: { row: Math.min(row + far, last), column },
    ArrowLeft: { row, column: column - far },
    ArrowRight: { row, column: column + far },
    PageUp: { row: row - page, column },
    PageDown: { row: Math.min(row + page, last), column },
    Home: { row: far > 1 ? 0 : row, column: 0 },
    End: { row: far > 1 ? last : row, column: Infinity },
  }[event.key];
}

function onGridKey(event: KeyboardEvent, page: number): void {
  if (event.target !== event.currentTarget) return;
  const [to, modified] = [destination(event, page), (event.ctrlKey || event.metaKey) && !event.altKey];
  if (to) grid.moveTo(to, event.shiftKey);
  else if (modified && event.key === "a") {
    grid.moveTo({ row: grid.rows.value.length - 1, column: Infinity });
    grid.moveTo({ row: 0, column: 0 }, true);
  } else if (modified) return;
  else if (event.key === "Enter" || event.key === "F2") grid.startEditing();
  else if (event.key === "Delete" || event.key === "Backspace") grid.clearCells();
  else if ([...event.key].length === 1 && event.key !== "?" && !readOnly.value) grid.startEditing(event.key);
  else return;
  event.preventDefault();
}

export function EventGrid() {
  const scroller = useRef<HTMLDivElement>(null);
  const table = useRef<HTMLTableElement>(null);
  const [scrollTop, setScrollTop] = useState(0);
  const [ids, cursor, range, editing] = [grid.rows.value, grid.cursor.value, grid.range.value, grid.editing.value];
  const count = ids.length + Number(!readOnly.value);
  const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - SPARE_ROWS);
  const length = Math.min(count - first, Math.ceil(innerHeight / ROW_HEIGHT) + 2 * SPARE_ROWS);
  const shown = new Set([
    ...Array.from({ length }, (_, at) => first + at),
    ...(cursor.row < count ? [cursor.row] : []),
  ]);

  useLayoutEffect(grid.followSelection, [selection.value]);
  useLayoutEffect(
    () => document.getElementById("grid-cursor")?.scrollIntoView({ block: "nearest", inline: "nearest" }),
    [cursor],
  );
  useEffect(() => {
    const own = () =>
      [table.current, document.body].includes(document.activeElement as HTMLElement) &&
      getSelection()?.isCollapsed !== false;
    const onClipboard = (event: ClipboardEvent) => {
      if (!own()) return;
      event.preventDefault();
      if (event.type === "copy") event.clipboardData?.setData("text/plain", grid.copiedText());
      else grid.pasteText(event.clipboardData?.getData("text/plain") ?? "");
    };
    const stop = new AbortController();
    for (const type of ["copy", "paste"] as const) addEventListener(type, onClipboard, { signal: stop.signal });
    table.current?.focus({ preventScroll: true });
    return () => stop.abort();
  }, []);

  const done = (by?: grid.Cell) => {
    table.current?.focus({ preventScroll: true });
    grid.editing.value = null;
    if (by) grid.moveTo({ row: grid.cursor.value.row + by.row, column: grid.cursor.value.column + by.column });
  };
  const press = (event: MouseEvent, cell: grid.Cell) => {
    if (event.target instanceof HTMLTextAreaElement || event.buttons !== 1) return;
    table.current?.focus({ preventScroll: true });
    getSelection()?.removeAllRanges();
    grid.moveTo(cell, event.shiftKey || event.type !== "mousedown");
  };
  const longestName = ids.slice(0, 500).reduce((most, id) => Math.max(most, grid.cellText(id, NAME).length), 8);
  const style = {
    "--columns": grid.columns.value.map((column) => column.width).join(" "),
    "--name-width": `${Math.min(300, 44 + 8.4 * longestName)}px`,
  };
  return (
    <div
      ref={scroller}
      class="grid-scroller"
      style={style}
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
    >
      <table
        ref={table}
        class="grid"
        // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: a table is how ARIA suggests a grid be made
        role="grid"
        tabIndex={0}
        aria-label="Events"
        aria-rowcount={count + 1}
        aria-activedescendant={cursor.row < count ? "grid-cursor" : undefined}
        onKeyDown={(event) => onGridKey(event, Math.floor((scroller.current?.clientHeight ?? 0) / ROW_HEIGHT) - 1)}
      >
        <thead>
          <tr>
            {grid.columns.value.map((column) => (
              <Heading key={column.key} column={column} />
            ))}
          </tr>
        </thead>
        <tbody style={{ height: `${count * ROW_HEIGHT}px` }}>
          {[...shown].map((row) => (
            <tr key={ids[row] ?? ""} aria-rowindex={row + 2} style={{ top: `${row * ROW_HEIGHT}px` }}>
              {grid.columns.value.map((column, at) => {
                const here = row === cursor.row && at === cursor.column;
                const inRange = row >= range.top && row <= range.bottom && at >= range.left && at <= range.right;
                return (
                  <td
                    key={column.key}
                    id={here ? "grid-cursor" : undefined}
                    class={classes((column.numeric || column.field) && "number", inRange && "selected")}
                    onMouseDown={(event) => press(event, { row, column: at })}
                    onMouseEnter={(event) => editing === null && press(event, { row, column: at })}
                    onDblClick={() => editing === null && grid.startEditing()}
                  >
                    <CellContent id={ids[row]} column={column} />
                    {editing && editing.id === ids[row] && at === cursor.column && (
                      <CellEditor id={editing.id} column={column} initial={editing.text} done={done} />
                    )}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
