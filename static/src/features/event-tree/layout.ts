/** Where the branches of an event tree go, in columns and rows. */

import { type Address, drawnPaths } from "../../model/event-tree-paths";
import type { Barrier, Branch, EventTree } from "../../model/types";

/** The column of the initiating event, before the first barrier. */
export const START = -1;

export interface Stretch {
  branch: Branch;
  address: Address;
  /** The barrier that it answers. */
  barrier?: Barrier;
  parent?: Stretch;
  /** It starts at the left of this column, and runs to the left of `until`. */
  column: number;
  until: number;
  /** A fraction, for a branch that leads to a fork. */
  row: number;
}

export interface Layout {
  /** Parents before their paths. */
  stretches: Stretch[];
  /** The last stretch of each path, from the top. */
  rows: Stretch[];
  columns: number;
}

/** A fork is drawn midway between its paths or, if `stepped`, level with the first of them. */
export function layOut(tree: EventTree, stepped = false): Layout {
  const barriers = tree.barriers ?? [];
  const stretches: Stretch[] = [];
  const rows: Stretch[] = [];
  const place = (stretch: Stretch): Stretch => {
    stretches.push(stretch);
    const asked = barriers.findIndex(({ id }) => id === stretch.branch.barrier);
    // A file may ask its barriers out of column order: such a fork takes the next column, and names its barrier.
    stretch.until = Math.max(asked, stretch.column + 1);
    const paths = drawnPaths(stretch.branch).map(([at, branch]) => {
      const address = [...stretch.address, at];
      return place({
        branch,
        address,
        barrier: barriers[asked],
        parent: stretch,
        column: stretch.until,
        until: 0,
        row: 0,
      });
    });
    const [top, bottom] = [paths[0], paths.at(stepped ? 0 : -1)];
    stretch.row = top && bottom ? (top.row + bottom.row) / 2 : rows.push(stretch) - 1;
    return stretch;
  };
  place({ branch: tree.root ?? {}, address: [], column: START, until: 0, row: 0 });
  const columns = rows.reduce((most, row) => Math.max(most, row.column + 1), barriers.length);
  for (const row of rows) row.until = columns;
  return { stretches, rows, columns };
}

export const answersTo = ({ stretches }: Layout, barrier: Barrier): Branch[] =>
  stretches.filter((stretch) => stretch.barrier === barrier).map(({ branch }) => branch);

/** The stretches that lead to these rows. */
export function stretchesTo(rows: Stretch[]): Set<Stretch> {
  const found = new Set(rows);
  for (const { parent } of found) if (parent) found.add(parent);
  return found;
}
