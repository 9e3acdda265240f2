import "./canvas.css";
import { signal, useComputed } from "@preact/signals";
import { Maximize, Minus, Plus } from "lucide-preact";
import type { ComponentChildren, ComponentProps } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button, classes, IconButton } from "../../ui/button";
import { FONT_FAMILY } from "./text";
import { contains, type Rect, type Viewport } from "./viewport";

/** The canvas on show, which the zoom keys act on. */
export const activeCanvas = signal<{ viewport: Viewport; bounds: Rect } | null>(null);

export const ZOOM_STEP = 1.25;

/** In less height than this, the controls would be cut off. */
const LEAST_HEIGHT = 80;

const isSqueezed = (viewport: Viewport) => viewport.size.value.height < LEAST_HEIGHT;

interface CanvasProps {
  viewport: Viewport;
  /** The whole picture. It is fitted to the screen at first, unless `onReady` places it. */
  bounds: Rect;
  label: string;
  onReady?: () => void;
  /** SVG, in the picture's coordinates. Read `viewport.drawn` to draw only what is in view. */
  children: ComponentChildren;
  /** HTML that floats over the picture: controls placed by `viewport.transform`. */
  overlay?: ComponentChildren;
  /** Handlers and ARIA attributes for the focusable surface. */
  surface?: ComponentProps<"div">;
}

/** For the canvas on show. They stand in the window's frame, so that they cover none of the picture. */
export function ZoomControls() {
  if (!activeCanvas.value || isSqueezed(activeCanvas.value.viewport)) return null;
  const { viewport, bounds } = activeCanvas.value;
  const percent = viewport.scale.value * 100;
  return (
    <div class="canvas-zoom row">
      <IconButton small icon={Minus} label="Zoom out" onClick={() => viewport.zoomBy(1 / ZOOM_STEP)} />
      <Button small variant="ghost" class="number" title="Life size" onClick={() => viewport.zoomBy(100 / percent)}>
        {percent < 1 ? "<1" : Math.round(percent)}%
      </Button>
      <IconButton small icon={Plus} label="Zoom in" onClick={() => viewport.zoomBy(ZOOM_STEP)} />
      <IconButton small icon={Maximize} label="Fit to screen" onClick={() => viewport.fit(bounds)} />
    </div>
  );
}

/** A picture that is all on the screen shrinks when a panel opens, while it stays readable, and grows back after. */
function useStaysWhole(viewport: Viewport, bounds: Rect): void {
  const size = viewport.size.value;
  const last = useRef<{ size: typeof size; shrunkTo?: object }>({ size });
  useLayoutEffect(() => {
    const [{ size: before, shrunkTo }, seen, k] = [last.current, viewport.visible.peek(), viewport.scale.peek()];
    const wasWhole = contains({ ...seen, width: before.width / k, height: before.height / k }, bounds);
    const refit = shrunkTo === viewport.transform.peek() || (wasWhole && !contains(seen, bounds));
    if (refit) viewport.fitReadably(bounds);
    last.current = { size, shrunkTo: refit ? viewport.transform.peek() : undefined };
  }, [size.width, size.height]);
}

/** A picture to pan by dragging or scrolling, and to zoom by pinching or Ctrl and the wheel. */
export function Canvas({ viewport, bounds, label, onReady, children, overlay, surface }: CanvasProps) {
  const ref = useRef<HTMLDivElement>(null);
  const transform = useComputed(() => viewport.transform.value.toString());
  useLayoutEffect(() => {
    const detach = ref.current ? viewport.attach(ref.current) : undefined;
    if (onReady) onReady();
    else viewport.fit(bounds);
    return () => {
      detach?.();
      if (activeCanvas.peek()?.viewport === viewport) activeCanvas.value = null;
    };
  }, [viewport]);
  useLayoutEffect(() => {
    activeCanvas.value = { viewport, bounds };
  });
  useStaysWhole(viewport, bounds);
  return (
    <div class={classes("canvas", isSqueezed(viewport) && "squeezed")}>
      <div
        ref={ref}
        class="canvas-surface"
        role="application"
        aria-label={label}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard edits here
        tabIndex={0}
        onKeyUp={(event) => event.currentTarget.toggleAttribute("data-tabbed", event.key === "Tab")}
        onBlur={(event) => event.currentTarget.removeAttribute("data-tabbed")}
        {...surface}
      >
        <svg role="none" font-family={FONT_FAMILY} text-rendering="geometricPrecision">
          <g transform={transform}>{children}</g>
        </svg>
      </div>
      {overlay}
    </div>
  );
}
