import { useLayoutEffect, useMemo } from "preact/hooks";
import { Canvas } from "../../../drawing/canvas/canvas";
import { overlaps, Viewport } from "../../../drawing/canvas/viewport";
import { connectors } from "../../../drawing/fault-tree/connectors";
import { figuresLook } from "../../../drawing/fault-tree/figures";
import { extentOf, type Layout, type TreeNode } from "../../../drawing/fault-tree/layout";
import { type Look, NodeShape } from "../../../drawing/fault-tree/node";
import { nameOf } from "../../../model/graph";
import { layOutChanges, lookOf, type Overlay } from "./difference";
import type { Comparison } from "./versions";

/** Smaller than this, the boxes cannot be read. */
const LEGIBLE_SCALE = 0.42;
const COMFORTABLE_SCALE = 0.65;
const MARGIN = 14;

/** Fills the canvas with the first group that is legible at that size. `groups[0]` must reach `COMFORTABLE_SCALE`. */
function frame(viewport: Viewport, groups: TreeNode[][]): void {
  const { width, height } = viewport.size.peek();
  for (const group of groups.filter((nodes) => nodes.length)) {
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const box of group.map(extentOf)) {
      [left, top] = [Math.min(left, box.x), Math.min(top, box.y)];
      [right, bottom] = [Math.max(right, box.x + box.width), Math.max(bottom, box.y + box.height)];
    }
    const scale = Math.min(1, (width - 2 * MARGIN) / (right - left), (height - 2 * MARGIN) / (bottom - top));
    if (scale < (group === groups[0] ? COMFORTABLE_SCALE : LEGIBLE_SCALE) && group.length > 1) continue;
    viewport.centreOn((left + right) / 2, (top + bottom) / 2, Math.max(scale, LEGIBLE_SCALE));
    return;
  }
}

function Shapes({ layout, viewport, look }: { layout: Layout; viewport: Viewport; look: (node: TreeNode) => Look }) {
  const area = viewport.drawn.value;
  return (
    <>
      <path d={connectors(layout.nodes, area)} fill="none" stroke="var(--line)" stroke-width={1.2} />
      {layout.nodes
        .filter((node) => overlaps(extentOf(node), area))
        .map((node) => (
          <g key={node.key} transform={`translate(${node.x} ${node.y})`} data-name={node.element.name}>
            <NodeShape node={node} look={look(node)} />
          </g>
        ))}
    </>
  );
}

interface ChangeDiagramProps {
  comparison: Comparison;
  both: Overlay;
  top: string;
  /** The element to bring to the middle. */
  focus: string | null;
}

export function ChangeDiagram({ comparison, both, top, focus }: ChangeDiagramProps) {
  const viewport = useMemo(() => new Viewport(), []);
  const layout = useMemo(() => layOutChanges(both, top, focus), [both, top, focus]);
  useLayoutEffect(() => {
    const changed = layout.nodes.filter(({ id }) => both.fates.has(id));
    const focused = layout.byId.get(focus ?? "")?.slice(0, 1);
    frame(viewport, focused ? [focused] : [layout.nodes, changed, changed.slice(-1), layout.nodes.slice(0, 1)]);
  }, [layout]);
  const look = (node: TreeNode) => ({ ...figuresLook(node, null, "own"), ...lookOf(node, both, comparison) });
  return (
    <Canvas viewport={viewport} bounds={layout.bounds} label={`Changes under ${nameOf(both.model, top)}`}>
      <Shapes layout={layout} viewport={viewport} look={look} />
    </Canvas>
  );
}
