import { computed, useComputed } from "@preact/signals";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { activeCanvas } from "../../../drawing/canvas/canvas";
import { contains, type Rect, type Viewport } from "../../../drawing/canvas/viewport";
import { BOX_WIDTH } from "../../../drawing/fault-tree/box";
import { layout, pageTop } from "../../../workbench/navigation/fault-tree-page";

const [WIDTH, HEIGHT, PADDING] = [168, 88, 6];
const PAUSE_MILLISECONDS = 300;

/** A big tree is hundreds of times wider than it is tall, so the two axes have their own scales. */
function projection({ x, y, width, height }: Rect) {
  const across = Math.min(0.12, (WIDTH - 2 * PADDING) / width);
  const down = Math.min(0.12, (HEIGHT - 2 * PADDING) / height);
  return { across, down, left: WIDTH / 2 - (x + width / 2) * across, top: HEIGHT / 2 - (y + height / 2) * down };
}

function Frame({ viewport }: { viewport: Viewport }) {
  const { across, down, left, top } = projection(layout.value.bounds);
  const { x, y, width, height } = viewport.visible.value;
  const style = {
    translate: `${x * across + left}px ${y * down + top}px`,
    width: `${Math.min(4 * WIDTH, Math.max(4, width * across))}px`,
    height: `${Math.min(8 * HEIGHT, Math.max(4, height * down))}px`,
  };
  return <div class="minimap-frame" style={style} />;
}

function SmallTree({ viewport }: { viewport: Viewport }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { nodes, bounds } = layout.value;
  const { across, down, left, top } = projection(bounds);
  const needed = useMemo(
    () => computed(() => !contains(viewport.visible.value, layout.value.bounds)),
    [viewport],
  ).value;

  const draw = () => {
    const context = canvas.current?.getContext("2d");
    if (!context) return;
    context.setTransform(2, 0, 0, 2, 0, 0);
    context.clearRect(0, 0, WIDTH, HEIGHT);
    context.fillStyle = "#8d94a7";
    let [lastColumn, lastDepth] = [0, -1];
    for (const node of nodes) {
      const x = (node.x - BOX_WIDTH / 2) * across + left;
      const column = Math.round(x * 2);
      if (column === lastColumn && node.depth === lastDepth) continue;
      context.fillRect(
        x,
        node.y * down + top,
        Math.max(0.6, BOX_WIDTH * across * 0.9),
        Math.max(0.6, node.height * down),
      );
      [lastColumn, lastDepth] = [column, node.depth];
    }
  };
  useEffect(draw, [needed]);
  // Drawing thousands of boxes waits for a pause in the typing.
  useEffect(() => {
    const timer = setTimeout(draw, PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [nodes]);

  const go = (event: PointerEvent & { currentTarget: HTMLElement }) => {
    if (event.buttons !== 1) return;
    const box = event.currentTarget.getBoundingClientRect();
    event.currentTarget.setPointerCapture(event.pointerId);
    viewport.centreOn((event.clientX - box.left - left) / across, (event.clientY - box.top - top) / down);
  };
  if (!needed) return null;
  return (
    <div class="minimap" role="img" aria-label="Minimap" onPointerDown={go} onPointerMove={go}>
      <canvas
        ref={canvas}
        width={2 * WIDTH}
        height={2 * HEIGHT}
        style={{ width: `${WIDTH}px`, height: `${HEIGHT}px` }}
      />
      <Frame viewport={viewport} />
    </div>
  );
}

/** The whole tree in small, shown when some of it is off the screen. Press or drag in it to go there. */
export function Minimap() {
  const viewport = useComputed(() => pageTop.value && activeCanvas.value?.viewport).value;
  return viewport ? <SmallTree key={pageTop.value} viewport={viewport} /> : null;
}
