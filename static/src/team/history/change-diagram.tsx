import { useLayoutEffect, useMemo } from "preact/hooks";
import { Canvas } from "../../canvas/canvas";
import { overlaps, Viewport } from "../../canvas/viewport";
import { connectors } from "../../diagram/connectors";
import { extentOf, type Layout, type TreeNode } from "../../diagram/layout";
import { type Look, NodeShape } from "../../diagram/node";
import { valueText } from "../../diagram/tree-picture";
import { nameOf } from "../../model/graph";
import { layOutChanges, lookOf, type Overlay } from "./difference";
import type { Comparison } from "./versions";

/** Smaller than this, the boxes cannot be read. */
const LEGIBLE_SCALE = 0.6;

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
    const scale = viewport.scaleToFit(layout.bounds);
    const focused = layout.byId.get(focus ?? "")?.[0];
    const node = focused ?? layout.nodes.findLast(({ id }) => both.fates.has(id)) ?? layout.nodes[0];
    if (!node || (scale >= LEGIBLE_SCALE && !focused)) viewport.fit(layout.bounds);
    else viewport.centreOn(node.x, node.y + node.height / 2, Math.max(scale, focused ? 0.9 : LEGIBLE_SCALE + 0.1));
  }, [layout]);
  const look = (node: TreeNode) => ({ value: valueText(node, null), ...lookOf(node, both, comparison) });
  return (
    <Canvas viewport={viewport} bounds={layout.bounds} label={`Changes under ${nameOf(both.model, top)}`}>
      <Shapes layout={layout} viewport={viewport} look={look} />
    </Canvas>
  );
}
