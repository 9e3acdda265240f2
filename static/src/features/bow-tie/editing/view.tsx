import { Palette } from "lucide-preact";
import type { ComponentProps, VNode } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { Canvas } from "../../../drawing/canvas/canvas";
import { printable } from "../../../drawing/canvas/text";
import { contains, type Rect, Viewport } from "../../../drawing/canvas/viewport";
import { BOX_WIDTH } from "../../../drawing/fault-tree/box";
import { Marks } from "../../../drawing/fault-tree/marks";
import { doc, readOnly } from "../../../store/document";
import { wantedGates, wantsLopa } from "../../../store/live";
import { Button } from "../../../ui/button";
import { ActionButton } from "../../../workbench/actions/action-button";
import { focusDiagram } from "../../../workbench/navigation/fault-tree-page";
import { marks } from "../../../workbench/registry";
import { PictureFrame, shownTree, usePlacing, wingControl } from "../../event-tree";
import { UNNAMED_TOP } from "../edits/bow-ties";
import { figuresOf } from "../picture/cards";
import { type Card, COLUMN, layOut, POST, type Row } from "../picture/layout";
import { drawBowTie } from "../picture/picture";
import { openCardMenu } from "./actions";
import { CardEditor } from "./card-editor";
import { addBarrierAt, addLine, logicOf, NOUNS } from "./commands";
import { DragMarks, startDrag } from "./dragging";
import { editedScene, layout, partOf, pick, selected, typing } from "./state";
import { openViewMenu } from "./view-menu";

/** Smaller than this, a bow-tie is scrolled and not shrunk. */
const READABLE = 0.5;
const MARGIN = 10;
const DRAGGED = ["threat", "consequence", "barrier"];

const domId = (card: Card) => `bow-tie-${card.key}`;

/** With a barrier's post. */
const extent = ({ kind, rect }: Card): Rect =>
  kind === "barrier" ? { ...rect, y: rect.y - 2 * POST - 4, height: rect.height + 2 * POST + 4 } : rect;

function CardControl({ card, viewport, children }: { card: Card; viewport: Viewport; children: VNode }) {
  const figures = figuresOf(editedScene.value, card).map(([text]) => text);
  const drags = !readOnly.value && DRAGGED.includes(card.kind);
  const noun = doc.value.barriers[card.id]?.modifier ? "modifier" : NOUNS[card.kind];
  const items = card.kind === "hazard" ? [] : (marks.value[partOf(card)] ?? []);
  const { x, y, width } = card.rect;
  const handlers: ComponentProps<"g"> = {
    onPointerDown: (event) => {
      // Leaving the field saves it, which must happen while its own card is still the selected one.
      focusDiagram();
      pick(card.key);
      if (drags && !event.button) startDrag(event, card, viewport);
    },
    onDblClick: () => pick(card.key, "name"),
    onContextMenu: (event) => {
      event.preventDefault();
      openCardMenu({ x: event.clientX, y: event.clientY });
    },
  };
  const label = printable([card.label, noun, ...card.notes, ...figures].filter(Boolean).join(", "));
  return (
    // biome-ignore lint/a11y/useSemanticElements: SVG has no button
    <g id={domId(card)} class="bow-tie-card" role="button" data-no-pan={drags || undefined} {...handlers}>
      <title>{label}</title>
      {children}
      <g transform={`translate(${x + width * (card.kind === "top" ? 0.85 : 1) - BOX_WIDTH / 2} ${y + 2})`}>
        <Marks items={items} />
      </g>
    </g>
  );
}

/** A plus at each gap of a line. They show on the selected line, and under the pointer. */
function Gaps({ row }: { row: Row }) {
  const { line, x, y } = row;
  const gaps = Array.from({ length: line.barriers.length + 1 }, (_, at) => at);
  const xOf = (at: number) => (line.barriers.length ? x + at * COLUMN : (row.inner + row.outer) / 2);
  const isNear = selected.value.line?.id === line.id;
  return gaps.map((at) => (
    // biome-ignore lint/a11y/noStaticElementInteractions: the key B does the same
    <g
      key={at}
      class={isNear && at === line.barriers.length ? "bow-tie-gap shown" : "bow-tie-gap"}
      transform={`translate(${xOf(at)} ${y})`}
      data-no-pan
      onClick={() => addBarrierAt(line, at)}
    >
      <title>Add a barrier here</title>
      <rect x={-34} y={-12} width={68} height={24} />
      <circle r={9} />
      <path d="M-4.5 0h9M0 -4.5v9" />
    </g>
  ));
}

function NextLine({ side, rect }: { side: "threat" | "consequence"; rect: Rect }) {
  return (
    // biome-ignore lint/a11y/useSemanticElements: SVG has no button
    <g class="bow-tie-next" role="button" aria-label={`Add ${side}`} data-no-pan onClick={() => addLine(side, true)}>
      <rect {...rect} rx={6} />
      <text x={rect.x + rect.width / 2} y={rect.y + 21}>
        + {side === "threat" ? "Threat" : "Consequence"}
      </text>
    </g>
  );
}

function Ring({ card: { kind, rect } }: { card: Card }) {
  const { x, y, width, height } = rect;
  return (
    <rect
      class="bow-tie-ring"
      x={x - 3}
      y={y - 3}
      width={width + 6}
      height={height + 6}
      rx={kind === "top" ? width : 8}
    />
  );
}

function hint(): string {
  if (readOnly.value) return "";
  const { kind } = selected.value;
  if (layout.value.wing && !selected.value.line) return "T adds a threat.";
  if (kind === "top" || kind === "hazard") return "T adds a threat, C a consequence.";
  if (kind === "barrier") return "B: barrier. D: degradation factor. V: number.";
  return kind === "factor" || kind === "control" ? "B adds a control." : "B adds a barrier, V a number.";
}

/** Asks for the values that the cards show. */
function useLiveValues(cards: Card[]): void {
  const gates = cards.flatMap(
    (card) => (doc.value.gates[logicOf(card) ?? ""] && card.kind !== "top" && logicOf(card)) || [],
  );
  const isJudged = cards.some(({ kind, figures }) => kind === "consequence" && figures > 1);
  useLayoutEffect(() => {
    wantedGates.value = gates;
  }, [gates.join()]);
  useLayoutEffect(() => {
    wantsLopa.value = isJudged;
    return () => {
      wantsLopa.value = false;
    };
  }, [isJudged]);
}

export function BowTieView() {
  const viewport = useMemo(() => new Viewport(), []);
  const [card, task, tree] = [selected.value, typing.value, shownTree.value];
  const scene = { ...editedScene.value, control: wingControl };
  // An event tree's cards are controls of their own, and are drawn while it is laid out.
  const laid = layout.value.wing ? layOut(scene) : layout.value;
  const { shapes, bounds } = drawBowTie(scene, laid, (each, shape) => (
    <CardControl key={each.key} card={each} viewport={viewport}>
      {shape}
    </CardControl>
  ));
  useLiveValues(laid.cards);
  usePlacing(viewport, bounds, () => {
    const { width, height } = viewport.size.value;
    const fit = Math.min(1.15, (width - 2 * MARGIN) / bounds.width, (height - 2 * MARGIN) / bounds.height);
    const k = Math.max(READABLE, fit);
    viewport.centreOn(bounds.x + bounds.width / 2, bounds.y + bounds.height / 2, k);
  });
  useLayoutEffect(() => {
    if (viewport.size.peek().width && !contains(viewport.visible.peek(), extent(card))) viewport.reveal(extent(card));
  }, [card.key, card.rect.x, card.rect.y]);
  useLayoutEffect(() => {
    const isNew = !tree.hazard && tree.initiator?.name === UNNAMED_TOP && !laid.rows.length;
    if (isNew) pick("hazard", "name");
    if (!typing.peek() && (document.activeElement === document.body || card.kind === "top")) focusDiagram();
    return () => {
      if (typing.peek()?.field === "new") typing.value = null;
    };
  }, []);
  const editorKey = useMemo(() => Math.random(), [task]);
  const actions = (
    <>
      {!readOnly.value && (
        <ActionButton
          small
          action={`bow-tie-add-${card.barrier ? "control" : card.kind === "top" && laid.wing ? "fork" : "barrier"}`}
        >
          {card.barrier ? "Add control" : "Add barrier"}
        </ActionButton>
      )}
      <Button
        small
        variant="ghost"
        icon={Palette}
        aria-haspopup="menu"
        onClick={(event) => openViewMenu(event.currentTarget)}
      >
        View
      </Button>
      <ActionButton small action="bow-tie-widen" />
    </>
  );
  return (
    <PictureFrame hint={hint()} actions={actions}>
      <Canvas
        viewport={viewport}
        bounds={bounds}
        label={`Bow-tie ${tree.name}`}
        onReady={() => {}}
        surface={{ "aria-activedescendant": domId(card) }}
        overlay={task && !readOnly.value && <CardEditor key={editorKey} {...{ viewport, task }} />}
      >
        {shapes}
        <Ring card={card} />
        {!readOnly.value && laid.rows.map((row) => <Gaps key={row.line.id} row={row} />)}
        {laid.next.threat && <NextLine side="threat" rect={laid.next.threat} />}
        {laid.next.consequence && <NextLine side="consequence" rect={laid.next.consequence} />}
        <DragMarks />
      </Canvas>
    </PictureFrame>
  );
}
