import type { ComponentChildren } from "preact";
import { compareNames } from "../../model/names";
import { formatCount, notationOf } from "../../ui/format";
import { ColumnNotation } from "../../ui/value";

/** A longer table is printed whole only on request. */
export const MOST_ROWS = 1000;

type Column<T> = [label: string, cell: (element: T, id: string) => ComponentChildren, number?: boolean];

interface DataTableProps<T> {
  title: string;
  elements: Record<string, T>;
  columns: Column<T>[];
  whole: boolean;
  /** The figures of its column of values, which settle their notation. */
  values?: number[];
}

export function DataTable<T extends { name: string; description?: string }>({
  title,
  elements,
  whole,
  values = [],
  ...rest
}: DataTableProps<T>) {
  const all = Object.entries(elements).sort(([, a], [, b]) => compareNames(a.name, b.name));
  const rows = whole ? all : all.slice(0, MOST_ROWS);
  if (!all.length) return null;
  const described: Column<T>[] = all.some(([, { description }]) => description)
    ? [["Description", (it) => it.description]]
    : [];
  const columns: Column<T>[] = [["Name", ({ name }) => name], ...described, ...rest.columns];
  return (
    <section>
      <h3>
        {title}
        {rows.length < all.length && `: the first ${formatCount(rows.length)} of ${formatCount(all.length)}, by name`}
      </h3>
      <table class="table data-table" aria-label={title}>
        <thead>
          <tr>
            {columns.map(([label, , number]) => (
              <th key={label} class={number ? "number" : undefined}>
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          <ColumnNotation.Provider value={notationOf(values)}>
            {rows.map(([id, element]) => (
              <tr key={id}>
                {columns.map(([label, cell, number]) => (
                  <td key={label} class={number ? "number" : undefined}>
                    <bdi>{cell(element, id)}</bdi>
                  </td>
                ))}
              </tr>
            ))}
          </ColumnNotation.Provider>
        </tbody>
      </table>
    </section>
  );
}
