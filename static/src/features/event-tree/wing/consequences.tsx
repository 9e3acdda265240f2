/** The right wing of a bow-tie. A small event tree is drawn path by path; a large one, as its barriers in order. */
import type { VNode } from "preact";
import { fitText } from "../../../drawing/canvas/text";
import { TextLines } from "../../../drawing/canvas/text-lines";
import type { EventTree } from "../../../model/types";
import { type Layout, layOut, type Stretch, stretchesTo } from "../layout";
import { rowsTo } from "../lighting";
import { stateColour } from "../picture/branches";
import { stateText } from "../wording";
import { BarrierCard, barrierEvents, EventList, fullTitle, SharedMark, stackEvents } from "./barrier-cards";
import { CARD, curve, heightFor, type LitPaths, middle, NOTE_FONT, type Scene } from "./card";
import { isLit, layOutOutcomes, OUTCOME_WIDTH, OutcomeCards } from "./outcome-cards";

const [MAX_BARRIERS, MAX_PATHS] = [5, 16];
const COLUMN = 172;
/** The room that lines take to reach the outcomes. */
const FAN = 64;
const BEND = 56;

export interface Wing {
  shapes: VNode;
  right: number;
  top: number;
  bottom: number;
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
  const rowHeight = Math.max(34, Math.min(CARD.height + CARD.gap, 390 / rows.length));
  const forkX = (column: number) => x + 14 + (column + 0.5) * COLUMN;
  const endX = columns ? forkX(columns - 1) + BEND + 52 : x;
  const y = (stretch: Stretch) => (stretch.parent ? (stretch.row - (rows.length - 1) / 2) * rowHeight : 0);
  const cards = layOutOutcomes(scene, rows, endX + FAN, rows.length * rowHeight);
  const spread = Math.max(90, (rows.length * rowHeight) / 2);
  const line = (stretch: Stretch) => {
    const from = forkX(stretch.column);
    const start = stretch.parent ? curve(from, y(stretch.parent), from + BEND, y(stretch)) : `M${x} 0`;
    return `${start}H${stretch.until < columns ? forkX(stretch.until) : endX}`;
  };
  const events = barrierEvents(scene, tree);
  const listHeight = Math.max(0, ...events.map((listed) => stackEvents(scene, listed, COLUMN - 12).height));
  const headHeight = Math.max(CARD.height, ...(tree.barriers ?? []).map(({ name }) => heightFor(name, COLUMN - 12)));
  const [top, listTop] = [-spread - 14 - headHeight, spread + 14];
  const shared = events.some(({ shown, shared }) => shown.some((id) => shared.has(id)));
  const reach = -(cards[0]?.rect.y ?? 0);
  const shapes = (
    <>
      {tree.barriers?.map((barrier, column) => {
        const rect = { x: forkX(column) - COLUMN / 2 + 6, y: top, width: COLUMN - 12, height: headHeight };
        const listed = events[column];
        return (
          <g key={barrier.id}>
            <path
              d={`M${forkX(column)} ${top + headHeight}V${listed?.shown.length ? listTop : spread}`}
              stroke="var(--accent)"
              stroke-dasharray="2 4"
            />
            <BarrierCard {...{ scene, tree, layout, barrier, rect }} />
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
            lines={[fitText(stateText(stretch.branch), 84, NOTE_FONT)]}
            x={forkX(stretch.column) + BEND}
            y={y(stretch) - 17}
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
    right: endX + FAN + OUTCOME_WIDTH,
    top: Math.min(columns ? top : -spread, -reach),
    bottom: Math.max(listTop + listHeight + (shared ? 22 : 0), reach),
  };
}

function inOutline({ scene, tree, layout, lit, x }: Plan): Wing {
  const barriers = tree.barriers ?? [];
  const across = Math.max(1, Math.min(4, Math.ceil(barriers.length / 7)));
  const down = Math.ceil(barriers.length / across);
  const width = 156;
  const height = Math.max(50, ...barriers.map((barrier) => heightFor(fullTitle(barrier), width, 0)));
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
      {barriers.map((barrier, at) => {
        const rect = {
          x: frame.x + 8 + Math.floor(at / down) * (width + 8),
          y: frame.y + 8 + (at % down) * (height + 8),
          width,
          height,
        };
        return <BarrierCard key={barrier.id} {...{ scene, tree, layout, barrier, rect }} litPaths={lit} />;
      })}
      <OutcomeCards scene={scene} cards={cards} />
    </>
  );
  return { shapes, right: endX + FAN + OUTCOME_WIDTH, top: -spread, bottom: spread };
}

/** Draws to the right of `x`, about y = 0. */
export function drawWing(scene: Scene, tree: EventTree, x: number): Wing {
  const layout = layOut(tree);
  const lit = stretchesTo(rowsTo(scene.model, scene.id, layout, scene.litOutcome ?? null));
  const inOrder = layout.stretches.every(({ barrier, column }) => barrier === tree.barriers?.[column]);
  const small = inOrder && layout.columns <= MAX_BARRIERS && layout.rows.length <= MAX_PATHS;
  return (small ? withPaths : inOutline)({ scene, tree, layout, lit, x });
}
