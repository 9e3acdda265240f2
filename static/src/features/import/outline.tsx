/** The trees that an import would give, with each event's data in words so that its unit can be checked. */
import { SHAPE_ICONS, type Shape } from "../../drawing/fault-tree/symbols";
import type { Preview } from "./mapping";

type Row = Preview["outline"][number];

const DEEPEST_INDENT = 12;

function OutlineRow({ row }: { row: Row }) {
  const Icon = SHAPE_ICONS[row.type as Shape] ?? SHAPE_ICONS.atleast;
  const kind = row.is_gate ? row.type.toUpperCase() : row.type === "basic" ? "" : row.type;
  return (
    <li style={{ "--depth": Math.min(row.depth, DEEPEST_INDENT) }} title={row.description}>
      <Icon size={16} />
      <span>
        <bdi class="import-name">{row.name}</bdi> {kind && <span class="muted">{kind} </span>}
        {row.is_repeat && <span class="muted">(as above)</span>}
        {!row.is_gate &&
          (row.data ? <span class="import-data">{row.data}</span> : <em class="import-gap">no value</em>)}
      </span>
    </li>
  );
}

export function Outline({ rows }: { rows: Row[] }) {
  return (
    <ul class="import-outline">
      {rows.map((row, at) => (
        <OutlineRow key={at} row={row} />
      ))}
    </ul>
  );
}
