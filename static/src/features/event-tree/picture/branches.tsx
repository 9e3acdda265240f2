/** The lines of an event tree, with what each branch says. */
import { fitText, printable, textWidth } from "../../../drawing/canvas/text";
import { TextLines } from "../../../drawing/canvas/text-lines";
import type { EventTree, Model } from "../../../model/types";
import type { Stretch } from "../layout";
import { collectedText, housesText, stateText } from "../wording";
import { type Geometry, INSET, SMALL_FONT } from "./geometry";

const CORNER = 6;

export const stateColour = ({ branch }: Stretch): string =>
  branch.state === "failure" ? "var(--danger)" : "var(--text-muted)";

function line({ x, y }: Geometry, { parent, column, until, row }: Stretch): string {
  const [left, from, to] = [x(column), y(parent?.row ?? row), y(row)];
  if (from === to) return `M${parent ? left : left + 2 * INSET} ${to}H${x(until)}`;
  const turn = Math.min(CORNER, Math.abs(to - from)) * Math.sign(to - from);
  return `M${left} ${from}V${to - turn}Q${left} ${to} ${left + CORNER} ${to}H${x(until)}`;
}

interface Props {
  model: Model;
  tree: EventTree;
  geometry: Geometry;
}

function Labels({ model, tree, geometry, stretch }: Props & { stretch: Stretch }) {
  const { branch, column, until, barrier } = stretch;
  const [x, y] = [geometry.x(column) + INSET + (stretch.parent ? 0 : INSET), geometry.y(stretch.row)];
  const width = geometry.x(until) - x - 4;
  const misplaced = barrier && tree.barriers?.[column] !== barrier;
  const state = misplaced ? `${barrier.name} ${stateText(branch)}` : stateText(branch);
  const [collected, houses] = [collectedText(model, branch), housesText(model, branch)];
  const above = fitText(state, width, SMALL_FONT);
  const after = above ? textWidth(above, SMALL_FONT) + 5 : 0;
  const label = { font: SMALL_FONT, lineHeight: 14, align: "left" } as const;
  return (
    <g>
      {(collected || houses) && <title>{printable([state, collected, houses].filter(Boolean).join("\n"))}</title>}
      <TextLines {...label} lines={[above]} x={x} y={y - 16} fill={stateColour(stretch)} />
      {collected && width - after > 16 && (
        <TextLines {...label} lines={[fitText(collected, width - after, SMALL_FONT)]} x={x + after} y={y - 16} />
      )}
      {houses && (
        <>
          <path d={`M${x} ${y + 13}v-5l4 -4l4 4v5Z`} fill="none" stroke="var(--accent)" />
          <TextLines
            {...label}
            lines={[fitText(houses, width - 12, SMALL_FONT)]}
            x={x + 12}
            y={y + 2}
            fill="var(--accent)"
          />
        </>
      )}
    </g>
  );
}

export function Branches({ lit, ...props }: Props & { lit?: ReadonlySet<Stretch> }) {
  const { geometry } = props;
  const { x, y, stretches, bounds } = geometry;
  const outline = (chosen: Iterable<Stretch>) => Array.from(chosen, (stretch) => line(geometry, stretch)).join("");
  const rules = Array.from({ length: geometry.columns }, (_, column) => `M${x(column)} 0V${bounds.y + bounds.height}`);
  return (
    <>
      <path d={rules.join("")} stroke="var(--border)" />
      <path d={outline(stretches)} fill="none" stroke="var(--line)" stroke-width={1.4} />
      {!!lit?.size && <path data-lit="path" d={outline(lit)} fill="none" stroke="var(--accent)" stroke-width={3.5} />}
      {stretches.map((stretch) => (
        <g key={stretch.address.join()}>
          {(!stretch.parent || stretch.parent.branch.paths?.length === 1) && (
            <circle
              cx={x(stretch.column) + (stretch.parent ? 0 : 2 * INSET)}
              cy={y(stretch.row)}
              r={stretch.parent ? 2.5 : 4}
              fill={lit?.has(stretch) ? "var(--accent)" : "var(--line)"}
            />
          )}
          <Labels {...props} stretch={stretch} />
        </g>
      ))}
    </>
  );
}
