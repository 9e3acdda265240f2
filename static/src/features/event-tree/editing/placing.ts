import { useLayoutEffect, useRef } from "preact/hooks";
import type { Rect, Viewport } from "../../../drawing/canvas/viewport";

/** Places the picture again whenever it or the canvas changes size, until the user pans or zooms. */
export function usePlacing(viewport: Viewport, bounds: Rect, place: () => void): void {
  const placed = useRef<string | null>(null);
  const { width, height } = viewport.size.value;
  // Read before any effect has run, since the canvas too may move the picture when it is resized.
  const untouched = !placed.current || placed.current === viewport.transform.peek().toString();
  useLayoutEffect(() => {
    if (!width || !untouched) return;
    place();
    placed.current = viewport.transform.peek().toString();
  }, [width, height, bounds.x, bounds.y, bounds.width, bounds.height]);
}
