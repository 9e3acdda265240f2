/** The mouse in the diagram: selecting, dragging to another gate, and the selection rectangle. */

import { signal } from "@preact/signals";
import { textWidth } from "../../../drawing/canvas/text";
import { TextLines } from "../../../drawing/canvas/text-lines";
import { overlaps, type Rect, type Viewport } from "../../../drawing/canvas/viewport";
import { BOX_WIDTH } from "../../../drawing/fault-tree/box";
import { COLUMN_WIDTH, extentOf, type TreeNode } from "../../../drawing/fault-tree/layout";
import { link, move } from "../../../model/edits/fault-trees";
import { inputAt } from "../../../model/places";
import { readOnly } from "../../../store/document";
import { whatIf } from "../../../store/view";
import { layout, selectedNodes, selectPlaces } from "../../../workbench/navigation/fault-tree-page";
import { marks } from "../../../workbench/registry";
import { openContextMenu } from "./actions";
import { editAndSelect, outermost, startTyping } from "./editing";
import { canFold, cycleState, followTransfer, toggleFold } from "./navigation";

type Point = { x: number; y: number };

/** Under a gate, or on one side of an input. */
interface Drop {
  node: TreeNode;
  side: -1 | 0 | 1;
}

const drag = signal<{ point: Point; label: string; drop: Drop | null } | null>(null);
const marquee = signal<Rect | null>(null);
export const gesturing = signal(false);

const LABEL_FONT = { size: 12, weight: 500 };
const DRAG_DISTANCE = 5;
/** A drag this near the canvas's edge scrolls it. */
const EDGE = 36;

function nodeUnder(point: Point, reach = BOX_WIDTH / 2): TreeNode | undefined {
  const { x, y } = point;
  return layout.value.nodes.find(
    (node) => Math.abs(node.x - x) <= reach && y >= node.y - 4 && y <= node.y + extentOf(node).height,
  );
}

function dropAt(point: Point, dragged: TreeNode[]): Drop | null {
  const node = nodeUnder(point, COLUMN_WIDTH / 2) ?? nodeUnder(point, COLUMN_WIDTH);
  for (let above: TreeNode | null | undefined = node; above; above = above.up) if (dragged.includes(above)) return null;
  if (!node) return null;
  const offset = point.x - node.x;
  const inside = !node.up || (node.form !== "event" && Math.abs(offset) < BOX_WIDTH * 0.38);
  return { node, side: inside ? 0 : offset < 0 ? -1 : 1 };
}

function land({ node, side }: Drop, dragged: TreeNode[], reusing: boolean): void {
  const gate = side && node.up ? node.up : node;
  const at = side ? gate.children.indexOf(node) + Number(side > 0) : undefined;
  if (reusing) editAndSelect("Reuse", (draft) => link(draft, gate.id, dragged.map(inputAt), at));
  else editAndSelect("Move", (draft) => move(draft, dragged, gate.id, at));
}

interface Tracking {
  moved: (event: PointerEvent) => void;
  released: (event: PointerEvent) => void;
  /** The pointer went up without having moved. */
  clicked: () => void;
}

/** Follows one press of the pointer; `moved` is called only if it `scrolls`. Escape abandons it. */
function track(
  viewport: Viewport,
  start: PointerEvent,
  { moved, released, clicked }: Tracking,
  scrolls: boolean,
): void {
  const stop = new AbortController();
  const options = { signal: stop.signal, capture: true };
  let latest: PointerEvent | null = null;
  const finish = () => {
    stop.abort();
    drag.value = marquee.value = null;
    gesturing.value = false;
  };
  const scroll = () => {
    const box = viewport.element?.getBoundingClientRect();
    if (stop.signal.aborted || !box || !latest) return;
    const push = (at: number, low: number, high: number) =>
      (Math.max(0, low + EDGE - at) - Math.max(0, at - high + EDGE)) / 4;
    viewport.panBy(push(latest.clientX, box.left, box.right), push(latest.clientY, box.top, box.bottom));
    moved(latest);
    requestAnimationFrame(scroll);
  };
  const onMove = (event: PointerEvent) => {
    if (!latest && Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < DRAG_DISTANCE) return;
    if (event.pointerType === "touch") return finish();
    if (!latest && scrolls) requestAnimationFrame(scroll);
    latest = event;
    gesturing.value = true;
  };
  const onUp = (event: PointerEvent) => {
    if (latest) released(event);
    else clicked();
    finish();
  };
  const onKey = (event: KeyboardEvent) => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    finish();
  };
  addEventListener("pointermove", onMove, options);
  addEventListener("pointerup", onUp, options);
  addEventListener("pointercancel", finish, options);
  addEventListener("keydown", onKey, options);
}

function pressBackground(viewport: Viewport, start: PointerEvent): void {
  const [from, before] = [viewport.pointOf(start), selectedNodes.value];
  // A top gate on its own stays selected, since its controls are the only way on.
  const clear = () => selectPlaces(layout.value.nodes.length === 1 ? layout.value.nodes : []);
  const stretch = (event: PointerEvent) => {
    if (!start.shiftKey) return;
    const to = viewport.pointOf(event);
    const area = {
      x: Math.min(from.x, to.x),
      y: Math.min(from.y, to.y),
      width: Math.abs(to.x - from.x),
      height: Math.abs(to.y - from.y),
    };
    marquee.value = area;
    selectPlaces([...before, ...layout.value.nodes.filter((node) => overlaps(area, extentOf(node)))]);
  };
  track(
    viewport,
    start,
    { moved: stretch, released: stretch, clicked: () => start.shiftKey || clear() },
    start.shiftKey,
  );
}

function pressNode(viewport: Viewport, start: PointerEvent, node: TreeNode): void {
  const [chosen, adding] = [selectedNodes.value, start.shiftKey || start.ctrlKey || start.metaKey];
  const onSymbol = viewport.pointOf(start).y > node.y + node.height;
  const part = (start.target as Element).closest<SVGElement>("[data-part]")?.dataset.part;
  const reusing = (event: PointerEvent) => event.ctrlKey || event.metaKey || event.altKey;
  const dragged = () => (chosen.includes(node) ? outermost() : [node]).filter((it) => it.up);
  const movable = !readOnly.value && node.up !== null;
  track(
    viewport,
    start,
    {
      moved: (event) => {
        const [point, nodes] = [viewport.pointOf(event), dragged()];
        const what = nodes.length > 1 ? `${nodes.length} elements` : node.element.name.slice(0, 24);
        if (movable)
          drag.value = { point, label: `${reusing(event) ? "Reuse" : "Move"} ${what}`, drop: dropAt(point, nodes) };
      },
      released: (event) => {
        const drop = movable && dropAt(viewport.pointOf(event), dragged());
        if (drop) land(drop, dragged(), reusing(event));
      },
      clicked: () => {
        if (adding) return selectPlaces(chosen.includes(node) ? chosen.filter((it) => it !== node) : [...chosen, node]);
        selectPlaces([node]);
        if (whatIf.value && node.form === "event") cycleState(node.id);
        else if (part === "fold") toggleFold([node]);
        else if (part === "comments") marks.value[node.id]?.find((mark) => mark.kind === "comments")?.open();
        else if (onSymbol && node.form === "transfer" && Math.abs(viewport.pointOf(start).x - node.x) < 20)
          followTransfer(node);
      },
    },
    movable,
  );
}

export function surfaceHandlers(viewport: Viewport) {
  return {
    onPointerDown: (event: PointerEvent) => {
      if (event.button !== 0) return;
      // Taking the focus commits what was being typed, which can change the layout.
      viewport.element?.focus({ preventScroll: true });
      getSelection()?.removeAllRanges();
      const node = nodeUnder(viewport.pointOf(event));
      if (node && (event.target as Element).closest(".node")) pressNode(viewport, event, node);
      else if (node && !event.shiftKey)
        track(viewport, event, { moved() {}, released() {}, clicked: () => selectPlaces([node]) }, false);
      else pressBackground(viewport, event);
    },
    onDblClick: (event: MouseEvent) => {
      const point = viewport.pointOf(event);
      const node = nodeUnder(point);
      if (!node || (whatIf.value && node.form === "event")) return;
      if (!(event.target as Element).closest(".node")) viewport.centreOn(node.x, node.y, 1);
      else if (point.y > node.y + node.height && canFold(node)) toggleFold([node]);
      else if (!readOnly.value)
        startTyping((event.target as Element).closest("[data-part=value]") ? "value" : "description");
    },
    onContextMenu: (event: MouseEvent) => {
      event.preventDefault();
      const node = nodeUnder(viewport.pointOf(event));
      if (!node || !selectedNodes.value.includes(node)) selectPlaces(node ? [node] : []);
      openContextMenu({ x: event.clientX, y: event.clientY });
    },
  };
}

function DropMark({ node, side }: Drop) {
  const { x, y, width, height } = extentOf(node);
  if (side)
    return (
      <rect
        x={node.x + (side * COLUMN_WIDTH) / 2 - 2}
        y={y - 6}
        width={4}
        height={height}
        rx={2}
        fill="var(--accent)"
      />
    );
  return (
    <rect
      x={x - 5}
      y={y - 5}
      width={width + 10}
      height={height + 10}
      rx={9}
      fill="var(--accent)"
      fill-opacity={0.12}
      stroke="var(--accent)"
      stroke-width={2}
    />
  );
}

/** What a gesture draws over the tree. */
export function GestureMarks({ viewport }: { viewport: Viewport }) {
  const [area, dragging] = [marquee.value, drag.value];
  return (
    <g pointer-events="none">
      {area && <rect {...area} fill="var(--accent)" fill-opacity={0.08} stroke="var(--accent)" />}
      {dragging?.drop && <DropMark {...dragging.drop} />}
      {dragging && (
        <g transform={`translate(${dragging.point.x} ${dragging.point.y}) scale(${1 / viewport.scale.value})`}>
          <rect
            x={12}
            y={12}
            width={textWidth(dragging.label, LABEL_FONT) + 20}
            height={24}
            rx={6}
            fill="var(--accent)"
          />
          <TextLines
            lines={[dragging.label]}
            x={22}
            y={12}
            lineHeight={24}
            font={LABEL_FONT}
            align="left"
            fill="var(--on-accent)"
          />
        </g>
      )}
    </g>
  );
}
