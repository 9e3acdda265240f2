/** The parts of an event tree's picture that can be selected, and the arrow keys' way among them. */
import type { Rect } from "../../drawing/canvas/viewport";
import type { Address } from "../../model/event-tree-paths";
import type { Barrier, EventTree } from "../../model/types";
import { START, type Stretch } from "./layout";
import type { Geometry } from "./picture/geometry";

interface Placed {
  key: string;
  column: number;
  rect: Rect;
}

/** A `branch` answers its column's barrier; a `pass` crosses the column without asking. */
export type Cell = Placed &
  (
    | { kind: "initiator"; barrier?: undefined; stretch?: undefined }
    | { kind: "barrier"; barrier: Barrier; stretch?: undefined }
    | { kind: "branch" | "pass" | "outcome"; barrier?: Barrier; stretch: Stretch }
  );

export const INITIATOR = "initiator";
export const barrierKey = (id: string): string => `barrier:${id}`;
export const branchKey = (address: Address): string => `branch:${address.join(".")}`;
export const passKey = (address: Address, barrier: string): string => `pass:${address.join(".")}:${barrier}`;
export const outcomeKey = (address: Address): string => `outcome:${address.join(".")}`;

export function cellsOf(tree: EventTree, geometry: Geometry): Cell[] {
  const { x, y, rowHeight, headHeight, columns } = geometry;
  const barriers = tree.barriers ?? [];
  const place = (column: number, row?: number) => {
    const width = column === columns ? geometry.outcome.width : x(column + 1) - x(column);
    const [top, height] = row === undefined ? [-headHeight, headHeight] : [y(row) - rowHeight / 2, rowHeight];
    return { column, rect: { x: x(column), y: top, width, height } };
  };
  const cells: Cell[] = [{ kind: "initiator", key: INITIATOR, ...place(START) }];
  for (const [column, barrier] of barriers.entries()) {
    cells.push({ kind: "barrier", key: barrierKey(barrier.id), barrier, ...place(column) });
  }
  for (const stretch of geometry.stretches) {
    const { address, column, until, row } = stretch;
    cells.push({ kind: "branch", key: branchKey(address), barrier: stretch.barrier, stretch, ...place(column, row) });
    for (const [offset, barrier] of barriers.slice(column + 1, until).entries()) {
      cells.push({
        kind: "pass",
        key: passKey(address, barrier.id),
        barrier,
        stretch,
        ...place(column + 1 + offset, row),
      });
    }
  }
  for (const stretch of geometry.rows) {
    cells.push({ kind: "outcome", key: outcomeKey(stretch.address), stretch, ...place(columns, stretch.row) });
  }
  return cells;
}

export type Direction = "left" | "right" | "up" | "down";

/** Up and down stay in the column. Left and right follow the path, taking the upper answer at a fork. */
export function neighbour(cells: Cell[], from: Cell, direction: Direction): Cell | undefined {
  const sign = direction === "left" || direction === "up" ? -1 : 1;
  if (direction === "up" || direction === "down") {
    const column = cells.filter((cell) => cell.column === from.column).sort((a, b) => a.rect.y - b.rect.y);
    return column[column.indexOf(from) + sign];
  }
  const onward = ({ stretch }: Cell) =>
    stretch === from.stretch ||
    (stretch && from.stretch && (sign > 0 ? stretch.parent === from.stretch : stretch === from.stretch.parent));
  const ahead = cells.filter((cell) => sign * (cell.column - from.column) > 0 && onward(cell));
  const next = ahead.sort((a, b) => sign * (a.column - b.column) || a.rect.y - b.rect.y)[0];
  return next ?? (!from.stretch && sign > 0 ? cells.find((cell) => cell.kind === "outcome") : undefined);
}
