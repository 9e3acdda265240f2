/** The right wing of a bow-tie. Its event tree is drawn path by path, or in outline as its barriers in order. */
import type { VNode } from "preact";
import { textWidth, wrapText } from "../../../drawing/canvas/text";
import { TextLines } from "../../../drawing/canvas/text-lines";
import type { EventTree } from "../../../model/types";
import { plural } from "../../../ui/format";
import { type Layout, layOut, type Stretch, stretchesTo } from "../layout";
import { rowsTo } from "../lighting";
import { stateColour } from "../picture/branches";
import { answerText } from "../wording";
import { barrierEvents, barrierFace, EventList, SharedMark, stackEvents } from "./barrier-cards";
import { CARD, Card, curve, heightFor, type LitPaths, middle, NOTE_FONT, type Scene } from "./card";
import { isLit, layOutOutcomes, OUTCOME_WIDTH, OutcomeCards } from "./outcome-cards";

/** Past these, a summary is an outline. */
const [MAX_BARRIERS, MAX_PATHS] = [5, 16];
const COLUMN = 172;
/** The room that lines take to reach the outcomes. */
const FAN = 64;
const BEND = 56;
const [LABEL_WIDTH, LABEL_LINE] = [COLUMN - BEND - 10, 14];

export interface Wing {
  shapes: VNode;
  right: number;
  top: number;
  bottom: number;
  /** Says what is not drawn, for the picture's key. */
  folded?: string;
}

interface Plan {
  scene: Scene;
  tree: EventTree;
  layout: Layout;
  lit: LitPaths;
  x: number;
}

const stroke = (lit: boolean) =>
  ({ fill: "none", stroke: lit ? "var(--accent)" : "var(--line)", "stroke-width": lit ? 3.5 : 1.4 }) as const;

function withPaths({ scene, tree, layout, lit, x }: Plan): Wing {
  const { rows, stretches, columns } = layout;
  const labelOf = (stretch: Stretch) => wrapText(answerText(tree, stretch), LABEL_WIDTH, NOTE_FONT);
  const labelHeight = stretches.reduce((most, stretch) => Math.max(most, labelOf(stretch).length), 1) * LABEL_LINE;
  const lastLabels = rows.filter(({ column }) => column === columns - 1).flatMap(labelOf);
  const lastWidth = lastLabels.reduce((most, line) => Math.max(most, textWidth(line, NOTE_FONT)), 52);
  const rowHeight = Math.max(labelHeight + 20, Math.min(CARD.height + CARD.gap, 390 / rows.length));
  // Lines from many rows would otherwise run straight up and down, on top of each other.
  const fan = Math.max(FAN, (rows.length * rowHeight) / 8);
  const forkX = (column: number) => x + 14 + (column + 0.5) * COLUMN;
  const endX = columns ? forkX(columns - 1) + BEND + lastWidth : x;
  const y = (stretch: Stretch) => (stretch.parent ? (stretch.row - (rows.length - 1) / 2) * rowHeight : 0);
  const cards = layOutOutcomes(scene, rows, endX + fan, rows.length * rowHeight);
  const spread = Math.max(90, (rows.length * rowHeight) / 2 + labelHeight - LABEL_LINE);
  const line = (stretch: Stretch) => {
    const from = forkX(stretch.column);
    const start = stretch.parent ? curve(from, y(stretch.parent), from + BEND, y(stretch)) : `M${x} 0`;
    return `${start}H${stretch.until < columns ? forkX(stretch.until) : endX}`;
  };
  const allEvents = barrierEvents(scene, tree);
  const events = scene.detail === "paths" ? [] : allEvents;
  const faces = (tree.barriers ?? []).map((barrier) => barrierFace({ scene, tree, layout, barrier }));
  const listHeight = Math.max(0, ...events.map((listed) => stackEvents(scene, listed, COLUMN - 12).height));
  const headHeight = Math.max(CARD.height, ...faces.map((face) => heightFor(scene, face, COLUMN - 12)));
  const [top, listTop] = [-spread - 14 - headHeight, spread + 14];
  const shared = events.some(({ shown, shared }) => shown.some((id) => shared.has(id)));
  const hidesEvents = !events.length && allEvents.some(({ shown }) => shown.length);
  const reach = -(cards[0]?.rect.y ?? 0);
  const shapes = (
    <>
      {faces.map((face, column) => {
        const rect = { x: forkX(column) - COLUMN / 2 + 6, y: top, width: COLUMN - 12, height: headHeight };
        const listed = events[column];
        return (
          <g key={tree.barriers?.[column]?.id}>
            <path
              d={`M${forkX(column)} ${top + headHeight}V${listed?.shown.length ? listTop : spread}`}
              stroke="var(--accent)"
              stroke-dasharray="2 4"
            />
            <Card {...face} rect={rect} />
            {listed && <EventList scene={scene} events={listed} rect={{ ...rect, y: listTop }} />}
          </g>
        );
      })}
      <path d={stretches.map(line).join("")} {...stroke(false)} />
      {lit.size > 0 && <path data-lit="path" d={[...lit].map(line).join("")} {...stroke(true)} />}
      {cards.flatMap((card) =>
        [...card.rows].map((row) => (
          <path
            d={curve(endX, y(row), card.rect.x, middle(card.rect))}
            {...stroke(lit.has(row) && isLit(scene, card))}
          />
        )),
      )}
      {stretches.map((stretch) => (
        <g key={stretch.address.join()}>
          {stretch.until < columns && (
            <rect x={forkX(stretch.until) - 6} y={y(stretch) - 16} width={12} height={32} rx={3} fill="var(--accent)" />
          )}
          <TextLines
            lines={labelOf(stretch)}
            x={forkX(stretch.column) + BEND}
            y={y(stretch) - 3 - labelOf(stretch).length * LABEL_LINE}
            lineHeight={LABEL_LINE}
            font={NOTE_FONT}
            align="left"
            fill={stateColour(stretch)}
          />
        </g>
      ))}
      <OutcomeCards scene={scene} cards={cards} />
      {shared && (
        <g transform={`translate(${forkX(0) - COLUMN / 2 + 17} ${listTop + listHeight + 12})`}>
          <SharedMark x={0} y={0} fill="var(--warning)" />
          <TextLines
            lines={["Shared by more than one layer"]}
            x={9}
            y={-7}
            font={NOTE_FONT}
            align="left"
            fill="var(--warning)"
          />
        </g>
      )}
    </>
  );
  return {
    shapes,
    right: endX + fan + OUTCOME_WIDTH,
    top: Math.min(columns ? top : -spread, -reach),
    bottom: Math.max(listTop + listHeight + (shared ? 22 : 0), reach),
    folded: hidesEvents ? "The events under the event tree's barriers are folded away." : undefined,
  };
}

function inOutline({ scene, tree, layout, lit, x }: Plan): Wing {
  const barriers = tree.barriers ?? [];
  const across = Math.max(1, Math.min(4, Math.ceil(barriers.length / 7)));
  const down = Math.ceil(barriers.length / across);
  const width = 156;
  const faces = barriers.map((barrier) => barrierFace({ scene, tree, layout, barrier, litPaths: lit }));
  const height = Math.max(50, ...faces.map((face) => heightFor(scene, face, width, 0)));
  const frame = { x: x + 36, y: 0, width: across * (width + 8) + 8, height: down * (height + 8) + 8 };
  frame.y = -frame.height / 2;
  const endX = frame.x + frame.width;
  const cards = layOutOutcomes(scene, layout.rows, endX + FAN, 0);
  const spread = Math.max(90, frame.height / 2, -(cards[0]?.rect.y ?? 0));
  const shapes = (
    <>
      <path d={`M${x} 0H${frame.x}`} {...stroke(lit.size > 0)} />
      {cards.map((card) => (
        <path d={curve(endX, 0, card.rect.x, middle(card.rect))} {...stroke(isLit(scene, card))} />
      ))}
      <rect {...frame} rx={12} fill="var(--accent-soft)" stroke="var(--accent)" />
      {faces.map((face, at) => {
        const rect = {
          x: frame.x + 8 + Math.floor(at / down) * (width + 8),
          y: frame.y + 8 + (at % down) * (height + 8),
          width,
          height,
        };
        return <Card key={barriers[at]?.id} {...face} rect={rect} />;
      })}
      <OutcomeCards scene={scene} cards={cards} />
    </>
  );
  const folded = `${plural(layout.rows.length, "path")} of the event tree folded away.`;
  return { shapes, right: endX + FAN + OUTCOME_WIDTH, top: -spread, bottom: spread, folded };
}

/** Draws to the right of `x`, about y = 0. */
export function drawWing(scene: Scene, tree: EventTree, x: number): Wing {
  const layout = layOut(tree);
  const lit = stretchesTo(rowsTo(scene.model, scene.id, layout, scene.litOutcome ?? null));
  const isLarge = layout.columns > MAX_BARRIERS || layout.rows.length > MAX_PATHS;
  const isOutline = scene.detail === "outline" || (scene.detail === "summary" && isLarge);
  return (isOutline ? inOutline : withPaths)({ scene, tree, layout, lit, x });
}
