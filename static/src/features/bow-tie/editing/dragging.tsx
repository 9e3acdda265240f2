/** Dragging a barrier along its line or to another, and a threat or a consequence up or down. */
import { signal } from "@preact/signals";
import type { Viewport } from "../../../drawing/canvas/viewport";
import { type Card, COLUMN, type Row } from "../picture/layout";
import { dropBarrier, dropLine } from "./commands";
import { layout } from "./state";

const THRESHOLD = 5;
/** Further than this from any line, letting go does nothing. */
const REACH = 90;

interface Drag {
  card: Card;
  point: { x: number; y: number };
  reuse: boolean;
  row?: Row;
  at: number;
}

const drag = signal<Drag | null>(null);

function dragTo(card: Card, point: Drag["point"], reuse: boolean): Drag {
  const side = card.kind === "barrier" ? (point.x < 0 ? "threat" : "consequence") : card.kind;
  const rows = layout.value.rows.filter(({ line }) => line.side === side);
  const away = ({ top, bottom }: Row) => Math.max(top - point.y, point.y - bottom, 0);
  const row = rows.filter((each) => away(each) < REACH).sort((a, b) => away(a) - away(b))[0];
  if (!row) return { card, point, reuse, at: 0 };
  const slot = Math.max(0, Math.min(row.line.barriers.length, Math.round((point.x - row.x) / COLUMN)));
  return { card, point, reuse, row, at: card.kind === "barrier" ? slot : rows.indexOf(row) };
}

export function startDrag(start: PointerEvent, card: Card, viewport: Viewport): void {
  const ended = new AbortController();
  const { signal } = ended;
  const follow = (event: PointerEvent) => {
    if (drag.value || Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > THRESHOLD)
      drag.value = dragTo(card, viewport.pointOf(event), event.ctrlKey || event.metaKey || event.altKey);
  };
  const stop = () => {
    ended.abort();
    drag.value = null;
  };
  const drop = (event: PointerEvent) => {
    follow(event);
    const { row, at = 0, reuse = false } = drag.value ?? {};
    stop();
    if (row && card.kind === "barrier") dropBarrier(card, row.line, at, reuse);
    else if (row && card.line) dropLine(card.line, at);
  };
  addEventListener("pointermove", follow, { signal });
  addEventListener("pointerup", drop, { signal });
  addEventListener("pointercancel", stop, { signal });
  addEventListener("keydown", ({ key }) => key === "Escape" && stop(), { signal });
}

/** The card in hand, and where it would land. */
export function DragMarks() {
  if (!drag.value) return null;
  const { card, point, reuse, row, at } = drag.value;
  const { x, y, width, height } = card.rect;
  const isBarrier = card.kind === "barrier";
  const mark =
    row &&
    (isBarrier
      ? `M${row.x + at * COLUMN} ${row.y - 18}v36`
      : `M${x} ${(row.y > y + 22 ? row.bottom : row.top) - 6}h${width}`);
  return (
    <g class="bow-tie-drag">
      <path d={mark} />
      <rect x={point.x - width / 2} y={point.y - height / 2} {...{ width, height }} rx={6} />
      {isBarrier && (
        <text x={point.x} y={point.y + 4}>
          {reuse ? "Reuse" : "Move (Ctrl: reuse)"}
        </text>
      )}
    </g>
  );
}
