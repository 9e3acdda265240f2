/** The unseen boxes over an event tree's cells, which take the pointer and speak to a screen reader. */

import { signal } from "@preact/signals";
import type { Viewport } from "../../../drawing/canvas/viewport";
import { BOX_WIDTH } from "../../../drawing/fault-tree/box";
import { Marks } from "../../../drawing/fault-tree/marks";
import { sequenceKey } from "../../../model/event-tree-paths";
import { doc, readOnly } from "../../../store/document";
import { classes } from "../../../ui/button";
import { openMenu } from "../../../ui/overlays/menu";
import { isAvailable, perform } from "../../../workbench/actions/action";
import { marks } from "../../../workbench/registry";
import type { Cell } from "../cells";
import { figureText } from "../values";
import { routeText, stateText } from "../wording";
import { CELL_ACTIONS, cellMenu } from "./actions";
import { moveBarrierTo } from "./commands";
import { shownValues } from "./figures";
import { cell, geometry, partAt, pick, sequenceAt, shownTree } from "./selection";

const DRAG_PIXELS = 6;

export const domId = ({ key }: Cell): string => `cell-${key}`;

function spoken(at: Cell): string {
  if (at.kind === "initiator") return `Initiating event ${shownTree.value.initiator?.name ?? "by transfer"}`;
  if (at.kind === "barrier") return `Barrier ${at.barrier.name}`;
  const { branch, parent } = at.stretch;
  const after = (route: string) => (route ? `, after ${route}` : "");
  if (at.kind === "pass") return `${at.barrier?.name} not asked${after(routeText(at.stretch))}`;
  if (at.kind === "branch")
    return parent ? `${at.barrier?.name} ${stateText(branch)}${after(routeText(parent))}` : "Start of every path";
  const sequence = sequenceAt(at);
  if (!sequence) return branch.transfer ? `Transfer to ${doc.value.event_trees[branch.transfer]?.name}` : "No end";
  const figure = figureText(shownValues.value.sequences.get(sequenceKey(sequence)));
  return [`Sequence ${sequence.name}`, doc.value.end_states[sequence.end_state ?? ""]?.name, figure]
    .filter(Boolean)
    .join(", ");
}

/** The column that the barrier being dragged would take. */
const dropColumn = signal<number | null>(null);

function dragBarrier(viewport: Viewport, start: PointerEvent & { currentTarget: SVGElement }): void {
  const target = start.currentTarget;
  const done = new AbortController();
  const move = (event: PointerEvent) => {
    if (dropColumn.value === null && Math.abs(event.clientX - start.clientX) < DRAG_PIXELS) return;
    const { x } = viewport.pointOf(event);
    const columns = (shownTree.value.barriers ?? []).findLastIndex((_, column) => geometry.value.x(column) <= x);
    dropColumn.value = Math.max(0, columns);
  };
  const end = (event: PointerEvent) => {
    const column = dropColumn.value;
    done.abort();
    dropColumn.value = null;
    if (event.type === "pointerup" && column !== null) moveBarrierTo(column);
  };
  target.setPointerCapture(start.pointerId);
  target.addEventListener("pointermove", move, done);
  target.addEventListener("pointerup", end, done);
  target.addEventListener("lostpointercapture", end, done);
}

export function DropMark() {
  const [column, { x, bounds }] = [dropColumn.value, geometry.value];
  if (column === null || column === cell.value.column) return null;
  const edge = x(column + Number(column > cell.value.column));
  return <path d={`M${edge} ${bounds.y}v${bounds.height}`} stroke="var(--accent)" stroke-width={3} />;
}

/** What Enter would do; on an end state's column, sets that. */
function open(at: Cell, x: number): void {
  const onEndState = sequenceAt(at) && x > at.rect.x + geometry.value.outcome.sequence && !readOnly.value;
  const action = CELL_ACTIONS.find((it) => it.keys?.includes("Enter") && isAvailable(it));
  if (onEndState) pick(at.key, "end-state");
  else if (action) perform(action);
}

export function Targets({ viewport, cells }: { viewport: Viewport; cells: Cell[] }) {
  const editable = !readOnly.value;
  return cells.map((at) => {
    const { x, y, width, height } = at.rect;
    const draggable = editable && at.kind === "barrier";
    return (
      <g key={at.key} class="cell">
        {/* biome-ignore lint/a11y/useSemanticElements: SVG has no button, and the canvas takes the keys */}
        <rect
          id={domId(at)}
          role="button"
          aria-label={spoken(at)}
          class={classes("cell-target", at === cell.value && "selected")}
          {...{ x: x + 2, y: y + 2, width: width - 4, height: height - 4 }}
          rx={6}
          data-no-pan={draggable || undefined}
          onPointerDown={(event) => {
            if (!draggable || event.button) return;
            pick(at.key);
            dragBarrier(viewport, event);
          }}
          onClick={() => draggable || pick(at.key)}
          onDblClick={(event) =>
            open(
              at,
              at.rect.x + (event.clientX - event.currentTarget.getBoundingClientRect().left) / viewport.scale.value,
            )
          }
          onContextMenu={(event) => {
            event.preventDefault();
            pick(at.key);
            openMenu({ x: event.clientX, y: event.clientY }, cellMenu());
          }}
        />
        {editable && at.kind === "pass" && (
          // biome-ignore lint/a11y/noStaticElementInteractions: a short cut for the mouse to the toolbar's own button
          <g
            class="split-hint"
            transform={`translate(${x + width / 2} ${y + height / 2})`}
            onClick={() => {
              pick(at.key);
              open(at, x);
            }}
          >
            <title>Ask this barrier here</title>
            <circle r={8} />
            <path d="M-4 0h8M0 -4v8" />
          </g>
        )}
        <g transform={`translate(${x + width - BOX_WIDTH / 2 - 6} ${y + (at.stretch ? 13 : 2)})`}>
          <Marks items={marks.value[partAt(at) ?? ""] ?? []} />
        </g>
      </g>
    );
  });
}
