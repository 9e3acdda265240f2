/** One table's first rows, under each column's meaning and unit. */
import { classes } from "../../ui/button";
import { Checkbox, NumberField, Select } from "../../ui/fields";
import { formatCount } from "../../ui/format";
import type { Mapping } from "./files";
import { type Column, type Preview, type Table, withColumn, withSheet } from "./mapping";

interface TableProps {
  table: Table;
  meanings: Preview["meanings"];
  mapping: Mapping;
  onChange: (mapping: Mapping) => void;
}

const titleOf = (column: Column) => column.heading || `column ${column.column}`;

function ColumnControls({ table, column, meanings, mapping, onChange }: TableProps & { column: Column }) {
  const groups = [...new Set(meanings.map(({ group }) => group))];
  const optionsIn = (group: string) =>
    meanings
      .filter((each) => each.group === group)
      .map(({ meaning, label }) => (
        <option key={meaning} value={meaning}>
          {label}
        </option>
      ));
  const { units = [], usual_unit: usual = "" } = meanings.find((each) => each.meaning === column.meaning) ?? {};
  const spelt = [...new Set([...units, column.unit].filter(Boolean))];
  return (
    <>
      <select
        class="input"
        aria-label={`Meaning of ${titleOf(column)}`}
        value={column.meaning}
        onChange={(event) => onChange(withColumn(mapping, table, column, event.currentTarget.value))}
      >
        {groups.map((group) =>
          group ? (
            <optgroup key={group} label={group}>
              {optionsIn(group)}
            </optgroup>
          ) : (
            optionsIn(group)
          ),
        )}
      </select>
      {units.length > 0 && (
        <Select
          hideLabel
          label={`Unit of ${titleOf(column)}`}
          value={column.unit}
          options={[
            { value: "", label: usual ? `${usual} (assumed)` : "No unit" },
            ...spelt.map((unit) => ({ value: unit, label: unit })),
          ]}
          onChange={(unit) => onChange(withColumn(mapping, table, column, column.meaning, unit))}
        />
      )}
    </>
  );
}

export function TableColumns(props: TableProps & { canSkip: boolean }) {
  const { table, mapping, onChange, canSkip } = props;
  const unread = (column: Column) => classes(column.meaning === "ignore" && "import-unread");
  const more = table.row_count - table.row_numbers.length;
  return (
    <section class="stack" aria-label={table.sheet}>
      <div class="row import-sheet">
        <h3 class="grow truncate">
          <bdi>{table.sheet}</bdi>
        </h3>
        {canSkip && (
          <Checkbox
            label="Skip this sheet"
            checked={table.is_skipped}
            onChange={(skip) => onChange(withSheet(mapping, table, { skip }))}
          />
        )}
        {!table.is_skipped && (
          <NumberField
            label="Headings in row"
            integer
            required
            min={1}
            value={table.heading_row}
            onCommit={(row) => onChange(withSheet(mapping, table, { heading_row: row }))}
          />
        )}
      </div>
      {!table.is_skipped && !table.is_read && (
        <p class="muted">This is not read yet. Say which column has the names, and what one other means.</p>
      )}
      {!table.is_skipped && (
        <div class="import-table">
          <table>
            <thead>
              <tr>
                <td />
                {table.columns.map((column) => (
                  <td key={column.column}>
                    <ColumnControls {...props} column={column} />
                  </td>
                ))}
              </tr>
              <tr>
                <th scope="col">{table.heading_row}</th>
                {table.columns.map((column) => (
                  <th key={column.column} scope="col" class={unread(column)} title={column.heading}>
                    <span class="muted">{column.column}</span> <bdi>{column.heading}</bdi>
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {table.row_numbers.map((number, at) => (
                <tr key={number}>
                  <th scope="row">{number}</th>
                  {table.columns.map((column) => (
                    <td key={column.column} class={unread(column)} title={column.cells[at]}>
                      <bdi>{column.cells[at]}</bdi>
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      {!table.is_skipped && more > 0 && <p class="muted">And {formatCount(more)} more.</p>}
    </section>
  );
}
