import { useMemo } from "preact/hooks";
import { Canvas } from "../../../drawing/canvas/canvas";
import { type Rect, Viewport } from "../../../drawing/canvas/viewport";
import { hasPaths } from "../../../model/bow-ties";
import { equal } from "../../../model/changes";
import type { EventTree } from "../../../model/types";
import { Branches, Frame, Heads, measure, OutcomeHeads, Outcomes, START } from "../../event-tree";
import { BowTieChanges } from "./bow-tie-changes";
import { TONES } from "./difference";
import { partChanges } from "./event-tree-wording";
import type { Comparison } from "./versions";
import { type Fate, fateOf, type Sides } from "./wording";

interface Props {
  comparison: Comparison;
  id: string;
}

export const EventTreeChanges = (props: Props) =>
  hasPaths(props.comparison.newer.event_trees[props.id] as EventTree) ? (
    <PathChanges {...props} />
  ) : (
    <BowTieChanges {...props} />
  );

/** The newer event tree, with its new and changed columns and rows ringed. What was deleted is in the list. */
function PathChanges({ comparison: { older, newer }, id }: Props) {
  const viewport = useMemo(() => new Viewport(), []);
  const [was, tree] = [older.event_trees[id], newer.event_trees[id] as EventTree];
  const geometry = useMemo(() => measure(newer, tree), [tree]);
  const { x, y, headHeight, rowHeight, columns, outcome, rows, bounds } = geometry;
  const fateIn = (parts: (Sides & { id: string })[], key?: string) => {
    const part = parts.find((each) => each.id === key);
    return part && fateOf(part);
  };
  const barriers = partChanges(was?.barriers, tree.barriers);
  const sequences = partChanges(was?.sequences, tree.sequences);

  const head = (column: number) => ({
    x: x(column),
    y: -headHeight,
    width: x(column + 1) - x(column),
    height: headHeight,
  });
  const rings: [Fate | undefined, Rect][] = [
    [equal(was?.initiator, tree.initiator) ? undefined : was ? "changed" : "added", head(START)],
    ...(tree.barriers ?? []).map((barrier, column): [Fate | undefined, Rect] => [
      fateIn(barriers, barrier.id),
      head(column),
    ]),
    ...rows.map(({ branch, row }): [Fate | undefined, Rect] => [
      fateIn(sequences, branch.sequence ?? undefined),
      { x: x(columns), y: y(row) - rowHeight / 2, width: outcome.width, height: rowHeight },
    ]),
  ];
  const drawn = { model: newer, tree, geometry };
  return (
    <Canvas viewport={viewport} bounds={bounds} label={`Changes to ${tree.name}`}>
      <rect {...bounds} fill="var(--surface)" />
      <Branches {...drawn} />
      <Heads {...drawn} />
      <Outcomes {...drawn} id={id} />
      <OutcomeHeads geometry={geometry} valueless />
      <Frame bounds={bounds} />
      {rings.map(([fate, box]) => {
        if (!fate) return null;
        const colour = `var(--${TONES[fate]})`;
        return (
          <g key={`${box.x} ${box.y}`} transform={`translate(${box.x} ${box.y})`}>
            <rect
              x={2}
              y={2}
              width={box.width - 4}
              height={box.height - 4}
              rx={5}
              fill={colour}
              fill-opacity={0.08}
              stroke={colour}
              stroke-width={1.6}
            />
            <text
              x={box.width - 8}
              y={box.y < 0 ? -5 : box.height / 2 + 4}
              text-anchor="end"
              font-size={11}
              font-weight={600}
              fill={colour}
            >
              {fate}
            </text>
          </g>
        );
      })}
    </Canvas>
  );
}
