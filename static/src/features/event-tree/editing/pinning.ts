/** In a large event tree the heads stay at the top of the screen, and the outcomes at its right. */
import type { Rect, Viewport } from "../../../drawing/canvas/viewport";
import type { Cell } from "../cells";
import { geometry } from "./selection";

/** Beyond this share of the screen, what is pinned would hide the tree. */
const MOST_PINNED = 0.6;
/** The width of the strip that stands for the columns under the outcomes. */
export const FOLD = 24;

/** How far the outcomes are moved left, and the heads down, to stay in view. */
export function pinned(viewport: Viewport): { dx: number; dy: number } {
  const [{ bounds, outcome, headHeight }, seen] = [geometry.value, viewport.visible.value];
  const clamp = (shift: number, most: number) => Math.max(0, Math.min(shift, most));
  const overhang = bounds.width - seen.x - seen.width;
  return {
    dx: outcome.width < MOST_PINNED * seen.width ? -clamp(overhang, bounds.width - outcome.width) : 0,
    dy: headHeight < MOST_PINNED * seen.height ? clamp(seen.y - bounds.y, bounds.height - headHeight) : 0,
  };
}

/** Where a cell is in the canvas, in screen pixels. */
export function onScreen(viewport: Viewport, { kind, stretch, rect }: Cell): Rect {
  const [{ dx, dy }, { x, y, k }] = [pinned(viewport), viewport.transform.value];
  return {
    x: (rect.x + (kind === "outcome" ? dx : 0)) * k + x,
    y: (rect.y + (stretch ? 0 : dy)) * k + y,
    width: rect.width * k,
    height: rect.height * k,
  };
}

/** Pans as little as it takes to bring a cell out from under what is pinned. */
export function bringIntoView(viewport: Viewport, cell: Cell): void {
  const [box, { width, height }, k] = [onScreen(viewport, cell), viewport.size.value, viewport.scale.value];
  const { outcome, headHeight } = geometry.value;
  const right = width - (cell.kind !== "outcome" && pinned(viewport).dx ? (outcome.width + FOLD) * k : 0);
  const shift = (start: number, length: number, low: number, high: number) =>
    start < low ? low - start : Math.max(low - start, Math.min(0, high - start - length));
  viewport.panBy(
    shift(box.x, box.width, 0, right),
    shift(box.y, box.height, cell.stretch ? headHeight * k : 0, height),
  );
}
