/** The lines of an event tree, with what each branch says. */
import { printable } from "../../../drawing/canvas/text";
import { TextLines } from "../../../drawing/canvas/text-lines";
import type { EventTree, Model } from "../../../model/types";
import type { Stretch } from "../layout";
import { answerText, collectedText, housesText } from "../wording";
import { branchLabel, HOUSE_WIDTH, LABEL_FONT, LABEL_LINE, linesAbove } from "./branch-label";
import { type Geometry, INSET, labelRoom } from "./geometry";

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
  const { x, width } = labelRoom(geometry.x, stretch);
  const y = geometry.y(stretch.row);
  const label = branchLabel(model, tree, stretch, width, geometry.whole);
  const more = [collectedText(model, stretch.branch), housesText(model, stretch.branch)].filter(Boolean);
  const text = { font: LABEL_FONT, lineHeight: LABEL_LINE, align: "left" } as const;
  const topOf = (lines: number) => y - 2 - lines * LABEL_LINE;
  return (
    <g>
      {more.length > 0 && <title>{printable([answerText(tree, stretch), ...more].filter(Boolean).join("\n"))}</title>}
      <TextLines {...text} lines={label.answer} x={x} y={topOf(linesAbove(label))} fill={stateColour(stretch)} />
      <TextLines {...text} lines={label.collected} x={x + label.indent} y={topOf(label.collected.length)} />
      {label.houses.length > 0 && (
        <>
          <path d={`M${x} ${y + 13}v-5l4 -4l4 4v5Z`} fill="none" stroke="var(--accent)" />
          <TextLines {...text} lines={label.houses} x={x + HOUSE_WIDTH} y={y + 2} fill="var(--accent)" />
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
