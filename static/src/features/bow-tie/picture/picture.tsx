/** A whole bow-tie: its lines and cards, and under them the key to its colours and marks. */
import type { ComponentChildren, VNode } from "preact";
import { Picture } from "../../../drawing/canvas/picture";
import { textWidth, wrapText } from "../../../drawing/canvas/text";
import { TextLines } from "../../../drawing/canvas/text-lines";
import type { Rect } from "../../../drawing/canvas/viewport";
import { basisOf } from "../../../model/time";
import { plural } from "../../../ui/format";
import { meaningOf } from "../../../ui/meaning";
import { isValuedAlone } from "../../event-tree";
import { FACETS, facetColours, facetValue } from "../facets";
import { CardShape } from "./cards";
import { type Card, type Layout, layOut, NOTE_FONT, POST, type Row } from "./layout";
import type { Finding, Scene } from "./scene";

const KEY_FONT = { size: 12 };
const KEY_LINE = 19;

function LineShape({ scene, row: { line, y, outer, inner }, radius }: { scene: Scene; row: Row; radius: number }) {
  const end = Math.sign(inner) * (radius - 2);
  const bend = (inner + end) / 2;
  const isBare = line.barriers.every((id) => scene.model.barriers[id]?.modifier);
  return (
    <>
      <path
        d={`M${outer} ${y}H${inner}C${bend} ${y} ${bend} 0 ${end} 0`}
        fill="none"
        stroke={line.side === "threat" ? "var(--accent)" : "var(--danger)"}
        stroke-width={1.6}
      />
      {isBare && scene.findings && (
        <TextLines
          lines={["No barrier"]}
          x={outer - Math.sign(outer) * 36}
          y={y - 21}
          font={{ ...NOTE_FONT, weight: 600 }}
          fill="var(--warning)"
        />
      )}
    </>
  );
}

function NumberMark({ x, y, number }: { x: number; y: number; number: number }) {
  return (
    <>
      <circle cx={x} cy={y} r={8} fill="var(--warning-soft)" stroke="var(--warning)" />
      <TextLines
        lines={[String(number)]}
        x={x}
        y={y - 6}
        lineHeight={12}
        font={{ size: 10, weight: 700 }}
        fill="var(--warning)"
      />
    </>
  );
}

/** Beside a barrier's post: on the left how often it is used, and on the right the findings that are about it. */
function PostMarks({ card, uses, findings }: { card: Card; uses: number; findings: Finding[] }) {
  const [x, y] = [card.rect.x + card.rect.width / 2, card.rect.y - 3 - POST - 10];
  const isAbout = ({ line, barriers }: Finding) => barriers.includes(card.id) && (!line || line === card.line?.id);
  const numbers = findings.flatMap((finding, at) => (isAbout(finding) ? at + 1 : []));
  const step = Math.min(17, 40 / Math.max(1, numbers.length - 1));
  return (
    <>
      {uses > 1 && (
        <TextLines lines={[`×${uses}`]} x={x - 11} y={y - 7} font={NOTE_FONT} align="right" fill="var(--text-muted)" />
      )}
      {numbers.map((number, at) => (
        <NumberMark x={x + 19 + at * step} y={y} number={number} />
      ))}
    </>
  );
}

function keyUnder(scene: Scene, { cards, bounds, wing }: Layout, findings: Finding[], colours?: Map<string, string>) {
  const { model, colourBy, filter, values } = scene;
  const [shapes, left, room] = [[] as VNode[], bounds.x + 8, Math.max(300, bounds.width - 16)];
  let [x, y] = [left, bounds.y + bounds.height + 4];
  const write = (text: string, mark?: (x: number, y: number) => VNode) => {
    const indent = mark ? 21 : 0;
    const lines = wrapText(text, room - indent, KEY_FONT);
    const width = indent + Math.max(0, ...lines.map((line) => textWidth(line, KEY_FONT)));
    if (x > left && x + width > left + room) [x, y] = [left, y + KEY_LINE];
    if (mark) shapes.push(mark(x + 8, y + KEY_LINE / 2));
    shapes.push(
      <TextLines
        {...{ lines, y }}
        x={x + indent}
        font={KEY_FONT}
        lineHeight={KEY_LINE}
        align="left"
        fill="var(--text-muted)"
      />,
    );
    [x, y] = [x + width + 18, y + (lines.length - 1) * KEY_LINE];
  };
  const newLine = () => {
    if (x > left) [x, y] = [left, y + KEY_LINE];
  };
  if (scene.description) write(scene.description);
  newLine();
  const barriers = cards.flatMap(
    ({ kind, id }) => ((kind === "barrier" || kind === "control") && model.barriers[id]) || [],
  );
  if (colourBy && barriers.length) {
    const used = new Set(barriers.filter(({ modifier }) => !modifier).map((barrier) => facetValue(barrier, colourBy)));
    write(`${FACETS[colourBy]}:`);
    for (const [value, fill] of colours ?? [])
      if (used.has(value))
        write(value, (x, y) => <rect x={x - 2} y={y - 7} width={9} height={14} rx={2} fill={fill} />);
    newLine();
  }
  for (const [at, { message }] of findings.entries())
    write(message, (x, y) => <NumberMark {...{ x, y }} number={at + 1} />);
  newLine();
  if (filter) write(`Faint barriers are those whose ${FACETS[filter.facet].toLowerCase()} is not “${filter.value}”.`);
  const factors = scene.folded ? new Set(barriers.flatMap(({ degradations = [] }) => degradations)).size : 0;
  if (factors) write(`${plural(factors, "degradation factor")} folded away.`);
  if (wing?.folded) write(`${wing.folded} ${scene.foldedTo ?? ""}`);
  if (isValuedAlone(model, scene.id)) write("Values are of this tree alone, without what leads to it.");
  const isQuantified = cards.some(({ kind, figures }) => kind === "top" && figures);
  if (isQuantified)
    write(
      values?.centre
        ? `Top event and consequences: ${meaningOf(values.centre.measure, basisOf(model, scene.live)).toLowerCase()}.`
        : " ",
    );
  newLine();
  return { shapes, bottom: y };
}

/** `wrap` lets the editor make each card a control. */
export function drawBowTie(scene: Scene, layout: Layout, wrap = (_: Card, shape: VNode): ComponentChildren => shape) {
  const { cards, rows, radius, wing } = layout;
  const colours = scene.colourBy ? facetColours(scene.model, scene.colourBy) : undefined;
  const findings = scene.findings?.filter(({ kind }) => kind !== "no-barrier") ?? [];
  const placed = rows.flatMap(({ line }) => line.barriers);
  const key = keyUnder(scene, layout, findings, colours);
  const shapes = (
    <>
      {cards[0]?.kind === "hazard" && <path d={`M0 ${-radius}v-26`} stroke="var(--text)" stroke-width={1.6} />}
      {rows.map((row) => (
        <LineShape key={row.line.id} {...{ scene, row, radius }} />
      ))}
      {wing?.shapes}
      {cards.map((card) => wrap(card, <CardShape {...{ scene, card, colours }} />))}
      {cards.map(
        (card) =>
          card.kind === "barrier" && (
            <PostMarks {...{ card, findings }} uses={placed.filter((id) => id === card.id).length} />
          ),
      )}
      {key.shapes}
    </>
  );
  const bounds: Rect = {
    ...layout.bounds,
    width: Math.max(316, layout.bounds.width),
    height: key.bottom - layout.bounds.y,
  };
  return { shapes, bounds };
}

export function BowTiePicture(scene: Scene) {
  const { shapes, bounds } = drawBowTie(scene, layOut(scene));
  return (
    <Picture bounds={bounds} title={`Bow-tie ${scene.model.event_trees[scene.id]?.name}`}>
      {shapes}
    </Picture>
  );
}
