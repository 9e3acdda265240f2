/** Fault trees as still pictures, for export, reports and results. Nothing here needs the editor's store. */

import { Picture } from "../canvas/picture";
import { wrapText } from "../canvas/text";
import { TextLines } from "../canvas/text-lines";
import { BODY_FONT, LINE_HEIGHT } from "./box";
import { connectors, pathTo } from "./connectors";
import { diagramNotation, figuresLook, type Values } from "./figures";
import type { Layout, TreeNode } from "./layout";
import { type Look, NodeShape } from "./node";

interface TreeLook {
  /** An answer of the live route. Plain event probabilities are shown without it. */
  values?: Values | null;
  look?: (id: string, node: TreeNode) => Look | undefined;
  /** Whether the line up from a node is drawn as failed. */
  failing?: (node: TreeNode) => boolean;
}

/** A laid-out tree as SVG shapes, to be placed inside a larger picture. */
export function TreeShapes({ layout, values, look, failing }: TreeLook & { layout: Layout }) {
  const notation = diagramNotation(layout, values);
  return (
    <>
      <path d={connectors(layout.nodes)} fill="none" stroke="var(--line)" stroke-width={1.2} stroke-linecap="square" />
      {failing && (
        <path
          d={layout.nodes.filter(failing).map(pathTo).join("")}
          fill="none"
          stroke="var(--danger)"
          stroke-width={2.6}
        />
      )}
      {layout.nodes.map((node) => (
        <g key={node.key} transform={`translate(${node.x} ${node.y})`}>
          <NodeShape node={node} look={{ ...figuresLook(node, values, notation), ...look?.(node.id, node) }} />
        </g>
      ))}
    </>
  );
}

export function LayoutPicture({
  title,
  caption = "",
  ...rest
}: TreeLook & { layout: Layout; title: string; caption?: string }) {
  const { x, y, width, height } = rest.layout.bounds;
  const lines = wrapText(caption, width, BODY_FONT);
  // A blank line parts the caption from the tree.
  const below = lines.length && (lines.length + 1) * LINE_HEIGHT;
  return (
    <Picture bounds={{ x, y, width, height: height + below }} title={title}>
      <TreeShapes {...rest} />
      <TextLines lines={lines} x={x} y={y + height + LINE_HEIGHT} font={BODY_FONT} align="left" />
    </Picture>
  );
}
