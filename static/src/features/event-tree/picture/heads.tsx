/** The column heads of an event tree: its initiating event and its barriers. */
import { printable } from "../../../drawing/canvas/text";
import { TextLines } from "../../../drawing/canvas/text-lines";
import type { EventTree, Model } from "../../../model/types";
import { answersTo, START } from "../layout";
import type { TreeValues } from "../values";
import { barrierSource, initiatorSource } from "../wording";
import { type Geometry, HEAD_FONT, LINE, SMALL_FONT } from "./geometry";

interface HeadsProps {
  model: Model;
  tree: EventTree;
  geometry: Geometry;
  values?: TreeValues;
  /** The columns under which a lit event lies, and whether the lit events make them fail. */
  litColumns?: ReadonlyMap<number, boolean>;
}

function Head({ model, tree, geometry, values, litColumns, column }: HeadsProps & { column: number }) {
  const { x, headHeight, heads } = geometry;
  const barrier = tree.barriers?.[column];
  const head = heads[column - START];
  if (!head || (!barrier && column !== START)) return null;
  const source = barrier
    ? barrierSource(model, barrier, answersTo(geometry, barrier), values)
    : initiatorSource(model, tree, values);
  const { name, description } = barrier ?? tree.initiator ?? tree;
  const width = x(column + 1) - x(column);
  const lit = litColumns?.has(column);
  const fails = barrier && source.value && width >= 100 ? "fails " : "";
  const text = { x: x(column) + width / 2, lineHeight: LINE, font: SMALL_FONT };
  const top = 8 - headHeight;
  return (
    <g data-lit={lit ? "head" : undefined}>
      <title>
        {printable(
          [name, description, source.link, barrier && source.value && `Fails with probability ${source.value}`]
            .filter(Boolean)
            .join("\n"),
        )}
      </title>
      {litColumns?.get(column) && (
        <rect data-failed x={x(column)} y={-headHeight} width={width} height={headHeight} fill="var(--danger-soft)" />
      )}
      {lit && <rect x={x(column)} y={-3} width={width} height={3} fill="var(--danger)" />}
      <TextLines {...text} lines={head.name} y={top} font={HEAD_FONT} />
      <TextLines {...text} lines={head.description} y={top + head.name.length * LINE} fill="var(--text-muted)" />
      <TextLines
        {...text}
        lines={head.link}
        y={-6 - (head.link.length + 1) * LINE}
        fill={`var(--${source.unfinished ? "warning" : source.linked ? "accent" : "text-muted"})`}
      />
      <TextLines {...text} lines={[fails + source.value]} y={-6 - LINE} />
    </g>
  );
}

export function Heads(props: HeadsProps) {
  const { x, headHeight, columns } = props.geometry;
  const all = Array.from({ length: columns + 1 }, (_, at) => at + START);
  const rules = all.slice(1).map((column) => `M${x(column)} ${-headHeight}V0`);
  return (
    <>
      <rect y={-headHeight} width={x(columns)} height={headHeight} fill="var(--surface-sunken)" />
      {all.map((column) => (
        <Head key={column} {...props} column={column} />
      ))}
      <path d={`${rules.join("")}M0 0H${x(columns)}`} stroke="var(--border-strong)" />
    </>
  );
}
