import { useLayoutEffect, useRef } from "preact/hooks";
import type { Rect, Viewport } from "../../canvas/viewport";

/** Places the picture again whenever it or the canvas changes size, until the user pans or zooms. */
export function usePlacing(viewport: Viewport, bounds: Rect, place: () => void): void {
  const placed = useRef<string | null>(null);
  const { width, height } = viewport.size.value;
  useLayoutEffect(() => {
    if (!width || (placed.current && placed.current !== viewport.transform.peek().toString())) return;
    place();
    placed.current = viewport.transform.peek().toString();
  }, [width, height, bounds.x, bounds.y, bounds.width, bounds.height]);
}
