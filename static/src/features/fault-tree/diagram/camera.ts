/** Where the diagram is looking: at first, as the layout changes, and as the selection moves. */
import { useLayoutEffect, useRef } from "preact/hooks";
import { contains, overlaps, READABLE_SCALE, type Rect, type Viewport } from "../../../drawing/canvas/viewport";
import { extentOf, type Layout, type TreeNode } from "../../../drawing/fault-tree/layout";
import { litEvents, litGate, places } from "../../../store/view";
import { centringRequests, focusNode, layout } from "../../../workbench/navigation/fault-tree-page";
import { gesturing } from "./gestures";

const COMFORTABLE_SCALE = 0.85;
/** Rather than shrink below this to hold all that is lit, the diagram shows the first of it. */
const LEAST_LIT_SCALE = 0.45;
const TOP_MARGIN = 24;
/** Room under a node for its toolbar, in screen pixels. */
const TOOLBAR = 24;

export function showFromTop(viewport: Viewport): void {
  const { bounds } = layout.peek();
  const [fitting, { width }] = [viewport.scaleToFit(bounds), viewport.size.peek()];
  const k = Math.max(fitting, READABLE_SCALE);
  const [half, middle] = [width / 2 / k - 20, bounds.x + bounds.width / 2];
  // The top gate is at x = 0. Keep it in view, and waste no room on the side that has less under it.
  const centre =
    bounds.width < 2 * half ? middle : Math.max(bounds.x + half, Math.min(0, bounds.x + bounds.width - half));
  viewport.moveTo(width / 2 - centre * k, TOP_MARGIN, k);
}

const counterpart = (node: TreeNode, other: Layout) => other.byId.get(node.id)?.find((it) => it.key === node.key);

/** Pans so that the selection, or else what is in the middle of the screen, stays where it was. */
function holdStill(viewport: Viewport, before: Layout, after: Layout): void {
  const seen = viewport.visible.peek();
  const hold = (was: TreeNode | undefined, now: TreeNode | undefined) => {
    if (!was || !now || !overlaps(seen, extentOf(was))) return false;
    const k = viewport.scale.peek();
    viewport.panBy((was.x - now.x) * k, (was.y - now.y) * k);
    return true;
  };
  for (let node: TreeNode | null | undefined = focusNode.peek(); node; node = node.up) {
    const was = counterpart(node, before);
    // A node that was reordered is meant to move.
    const reordered =
      was?.up?.children.length === node.up?.children.length &&
      was?.up?.children.indexOf(was) !== node.up?.children.indexOf(node);
    if (!reordered && hold(was, node)) return;
  }
  const distance = (node: TreeNode) => Math.hypot(node.x - seen.x - seen.width / 2, node.y - seen.y - seen.height / 2);
  const visible = before.nodes
    .filter((node) => overlaps(seen, extentOf(node)))
    .sort((a, b) => distance(a) - distance(b));
  if (visible.length && !visible.some((node) => hold(node, counterpart(node, after)))) showFromTop(viewport);
}

function enclosing(nodes: TreeNode[]): Rect {
  const extents = nodes.map(extentOf);
  const [x, y] = [Math.min(...extents.map((it) => it.x)), Math.min(...extents.map((it) => it.y))];
  const right = Math.max(...extents.map((it) => it.x + it.width));
  return { x, y, width: right - x, height: Math.max(...extents.map((it) => it.y + it.height)) - y };
}

let answered = 0;

/** Renders nothing. It is a component so that it acts after each layout and before the paint. */
export function Camera({ viewport }: { viewport: Viewport }) {
  const current = layout.value;
  const previous = useRef(current);
  const shownPlaces = useRef(places.peek());

  useLayoutEffect(() => {
    if (previous.current !== current) holdStill(viewport, previous.current, current);
    previous.current = current;
  }, [current]);

  useLayoutEffect(() => {
    const [node, toCentre] = [focusNode.peek(), answered !== centringRequests.peek()];
    const moved = shownPlaces.current !== places.peek();
    [answered, shownPlaces.current] = [centringRequests.peek(), places.peek()];
    if (!node || gesturing.peek() || !(moved || toCentre)) return;
    const [extent, k] = [extentOf(node), viewport.scale.peek()];
    if (toCentre && (k < READABLE_SCALE || !contains(viewport.visible.peek(), extent))) {
      viewport.centreOn(node.x, node.y + extent.height / 2, k < READABLE_SCALE ? COMFORTABLE_SCALE : k);
    } else viewport.reveal({ ...extent, height: extent.height + TOOLBAR / k });
  }, [places.value, centringRequests.value]);

  useLayoutEffect(() => {
    const ids = [...(litEvents.peek() ?? []), litGate.peek() ?? ""].slice(0, 500);
    const lit = ids.flatMap((id) => current.byId.get(id)?.[0] ?? []);
    if (!lit.length) return;
    const area = enclosing(litEvents.peek() ? [...lit, ...current.nodes.slice(0, 1)] : lit);
    if (contains(viewport.visible.peek(), area)) return;
    const [first] = lit;
    if (first && viewport.scaleToFit(area) < LEAST_LIT_SCALE) viewport.reveal(extentOf(first));
    else if (viewport.scaleToFit(area) < viewport.scale.peek()) viewport.fit(area);
    else viewport.reveal(area);
  }, [litEvents.value, litGate.value]);

  return null;
}
