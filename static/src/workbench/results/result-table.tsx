import "./results.css";
import { ArrowDown, ArrowUp } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import { compareNames } from "../../model/names";
import { classes } from "../../ui/button";
import { formatCount, notationOf } from "../../ui/format";
import { ColumnNotation } from "../../ui/value";
import { usePage } from "./cut-sets/pager";

export interface Column<Row> {
  label: string;
  /** What the column means, shown on hover. */
  title?: string;
  cell: (row: Row) => ComponentChildren;
  number?: boolean;
  /** Takes the width that the others leave. */
  wide?: boolean;
  /** In a column of numbers, these figures also settle the notation. */
  sortBy?: (row: Row) => number | string;
}

export interface Selection<Row> {
  selected?: Row | null;
  /** Gets null when the selected row is chosen again. */
  onSelect?: (row: Row | null) => void;
}

interface ResultTableProps<Row> extends Selection<Row> {
  /** What the rows are, in the plural. */
  noun: string;
  rows: readonly Row[];
  columns: (Column<Row> | false | undefined)[];
  /** How many rows come before these. */
  offset?: number;
  /** Left out, the table is a still one, whole and in the order given, as for printing. */
  pageSize?: number;
  /** The rows are one page of many, so these columns are sorted by asking for another. */
  sorting?: Sorting;
  /** Selecting a row leaves the table, so the arrow keys only move the focus. */
  opens?: boolean;
}

export interface Sorting {
  labels: string[];
  sort: Sort;
  onSort: (sort: Sort) => void;
}

interface Sort {
  label: string;
  falling: boolean;
}

function sorted<Row>(rows: readonly Row[], key: Column<Row>["sortBy"], falling = false): readonly Row[] {
  if (!key) return rows;
  return rows.toSorted((first, second) => {
    const [a, b] = falling ? [key(second), key(first)] : [key(first), key(second)];
    return typeof a === "string" ? compareNames(a, String(b)) : Number(a > Number(b)) - Number(a < Number(b));
  });
}

function Heading<Row>({ column, sort, onSort }: { column: Column<Row>; sort?: Sort; onSort?: (sort: Sort) => void }) {
  const { label, title, number } = column;
  const mine = sort?.label === label ? sort : undefined;
  const Arrow = mine?.falling ? ArrowDown : ArrowUp;
  return (
    <th
      scope="col"
      class={classes(number && "number", column.wide && "wide")}
      title={title}
      aria-sort={mine && (mine.falling ? "descending" : "ascending")}
    >
      {onSort ? (
        <button type="button" onClick={() => onSort({ label, falling: mine ? !mine.falling : Boolean(number) })}>
          {label}
          {mine && <Arrow size={12} />}
        </button>
      ) : (
        label
      )}
    </th>
  );
}

/** Up and down move the selection, so that one can run through the cut sets and watch the tree. */
function stepSelection(event: KeyboardEvent & { currentTarget: HTMLElement }, select: boolean): void {
  const row = event.currentTarget.closest("tr");
  const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
  const button = next?.querySelector<HTMLElement>(".rank button");
  if (!button) return;
  event.preventDefault();
  button.focus();
  if (select) button.click();
}

/** Ranked rows, which can be sorted, paged and selected. */
export function ResultTable<Row>({
  noun,
  rows,
  offset = 0,
  pageSize,
  selected,
  onSelect,
  sorting,
  opens,
  ...rest
}: ResultTableProps<Row>) {
  const columns = rest.columns.filter((column) => !!column);
  const [sort, setSort] = useState<Sort>();
  const key = columns.find((column) => column.label === sort?.label)?.sortBy;
  const ordered = useMemo(() => sorted(rows, key, sort?.falling), [rows, sort]);
  const page = usePage(ordered, noun, pageSize ?? Infinity, ordered);
  const notations = useMemo(
    () =>
      columns.map(({ number, sortBy }) => notationOf(number && sortBy ? rows.map((row) => Number(sortBy(row))) : [])),
    [rows, columns.map(({ label }) => label).join()],
  );
  const sorter = ({ label, sortBy }: Column<Row>) =>
    sorting?.labels.includes(label) ? sorting.onSort : pageSize && sortBy ? setSort : undefined;
  const tabStop = Math.max(0, selected ? page.items.indexOf(selected) : 0);
  const choose = (row: Row) => (event: MouseEvent) => {
    const control = (event.target as Element).closest("button, a, label");
    const copying = !control && getSelection()?.isCollapsed === false;
    if (copying || (control && !control.closest(".rank"))) return;
    (event.currentTarget as Element).querySelector<HTMLElement>(".rank button")?.focus({ preventScroll: true });
    onSelect?.(row === selected ? null : row);
  };
  return (
    <>
      <table class={classes("table result-table", onSelect && "selectable")} aria-label={noun}>
        <thead>
          <tr>
            <th scope="col" class="number rank">
              #
            </th>
            {columns.map((column) => (
              <Heading key={column.label} column={column} sort={sorting?.sort ?? sort} onSort={sorter(column)} />
            ))}
          </tr>
        </thead>
        <tbody>
          {page.items.map((row, index) => {
            const rank = formatCount(offset + page.offset + index + 1);
            return (
              <tr key={rank} class={classes(row === selected && "selected")} onClick={onSelect && choose(row)}>
                <td class="number rank">
                  {onSelect ? (
                    <button
                      type="button"
                      aria-label={`Select row ${rank}`}
                      aria-pressed={row === selected}
                      tabIndex={index === tabStop ? 0 : -1}
                      onKeyDown={(event) => stepSelection(event, !opens)}
                    >
                      {rank}
                    </button>
                  ) : (
                    rank
                  )}
                </td>
                {columns.map((column, at) => (
                  <td key={column.label} class={classes(column.number && "number", column.wide && "wide")}>
                    <ColumnNotation.Provider value={notations[at] ?? "own"}>{column.cell(row)}</ColumnNotation.Provider>
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
      {page.pager}
    </>
  );
}
