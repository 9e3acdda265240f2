/** The part of the tree that is in view. */

import { computed, useComputed } from "@preact/signals";
import { overlaps, type Viewport } from "../../../drawing/canvas/viewport";
import { BOX_WIDTH } from "../../../drawing/fault-tree/box";
import { connectors, pathTo } from "../../../drawing/fault-tree/connectors";
import { extentOf, STEM, type TreeNode } from "../../../drawing/fault-tree/layout";
import { Marks } from "../../../drawing/fault-tree/marks";
import { NodeShape } from "../../../drawing/fault-tree/node";
import { SYMBOL_HEIGHT } from "../../../drawing/fault-tree/symbols";
import { placeKey } from "../../../model/places";
import { EVENT_TYPES, GATE_TYPES, isGate } from "../../../model/types";
import { problems } from "../../../store/live";
import { selection, whatIf } from "../../../store/view";
import { focusNode, layout, litPaths, selectedNodes } from "../../../workbench/navigation/fault-tree-page";
import { marks } from "../../../workbench/registry";
import { cutPlaces } from "./clipboard";
import { carriesFailure, lookOf } from "./looks";

/** Below this scale no text can be read, so boxes are drawn as plain blocks. */
export const LEGIBLE = 0.28;
const HALF = BOX_WIDTH / 2;

const selected = computed(() => new Set(selectedNodes.value));
const selectedIds = computed(() => new Set(selection.value));
const cutKeys = computed(() => new Set(cutPlaces.value.map(placeKey)));
const faults = computed(() => new Map(problems.value.map((problem) => [problem.element, problem.message])));

/** What the symbol shows, for those who cannot see it. */
function spoken({ element, via, form, uses, role }: TreeNode): string {
  const kind = isGate(element) ? `${GATE_TYPES[element.type]} gate` : `${EVENT_TYPES[element.type ?? "basic"]} event`;
  const notes = [role, via && "negated", form === "transfer" && "transfer", form === "event" && uses > 1 && "repeated"];
  return [kind, ...notes].filter(Boolean).join(", ");
}

function LiveNode({ node }: { node: TreeNode }) {
  const look = lookOf(node);
  const isSelected = selected.value.has(node);
  const isTwin = !isSelected && selectedIds.value.has(node.id);
  return (
    <g
      role="treeitem"
      id={focusNode.value === node ? "focused-node" : undefined}
      class="node"
      aria-description={spoken(node)}
      data-form={node.form}
      aria-level={node.depth + 1}
      aria-selected={isSelected}
      aria-expanded={node.form === "collapsed" ? false : node.children.length > 0 || undefined}
      data-name={node.element.name}
      data-twin={isTwin || undefined}
      data-tone={look.tone}
      data-no-pan
      transform={`translate(${node.x} ${node.y})`}
    >
      <rect x={-HALF} width={BOX_WIDTH} height={node.height + STEM + SYMBOL_HEIGHT} fill="transparent" />
      {(isSelected || isTwin) && (
        <rect
          x={-HALF - 3.5}
          y={-3.5}
          width={BOX_WIDTH + 7}
          height={node.height + 7}
          rx={8}
          fill="var(--accent-soft)"
          stroke="var(--accent)"
          stroke-width={isTwin ? 1.6 : 2.2}
          stroke-dasharray={isTwin ? "5 3" : undefined}
        />
      )}
      <NodeShape node={node} look={cutKeys.value.has(node.key) ? { ...look, faint: true } : look} />
      <Marks
        items={(Object.hasOwn(marks.value, node.id) && marks.value[node.id]) || []}
        fault={faults.value.get(node.id)}
      />
    </g>
  );
}

/** Boxes as blocks. Those that touch at this scale are joined, so a huge tree costs no more than the screen's width. */
function blocks(nodes: TreeNode[], pixel: number): string {
  let path = "";
  for (let at = 0, start = nodes[0]; start; start = nodes[++at]) {
    let end = start;
    for (let next = nodes[at + 1]; next?.y === end.y && next.x - end.x - BOX_WIDTH < pixel / 2; next = nodes[++at + 1])
      end = next;
    path += `M${start.x - HALF} ${start.y}H${Math.max(end.x + HALF, start.x + pixel)}v${Math.max(start.height, pixel)}H${start.x - HALF}Z`;
  }
  return path;
}

export function Scene({ viewport }: { viewport: Viewport }) {
  const area = viewport.drawn.value;
  // Zero while text is legible; otherwise about the size of a screen pixel, in steps.
  const pixel = useComputed(() =>
    viewport.scale.value < LEGIBLE ? 2 ** Math.round(-Math.log2(viewport.scale.value)) : 0,
  ).value;
  const { nodes } = layout.value;
  const focus = focusNode.value;
  const shown = nodes.filter((node) => node === focus || overlaps(area, extentOf(node)));
  const spans = (node: TreeNode) =>
    node.up &&
    overlaps(area, {
      x: Math.min(node.x, node.up.x),
      y: node.up.y,
      width: Math.abs(node.x - node.up.x),
      height: node.y - node.up.y,
    });
  const failing = whatIf.value || litPaths.value ? nodes.filter((node) => carriesFailure(node) && spans(node)) : [];
  return (
    <>
      {pixel < 64 && (
        <path
          d={connectors(nodes, area)}
          fill="none"
          stroke="var(--line)"
          stroke-width={pixel * 0.6 || 1.2}
          stroke-linecap="square"
        />
      )}
      <path
        d={failing.map(pathTo).join("")}
        fill="none"
        stroke="var(--danger)"
        stroke-width={pixel * 2 || 2.6}
        stroke-linejoin="round"
      />
      {pixel > 0 && (
        <>
          <path d={blocks(shown, pixel)} fill={pixel < 32 ? "var(--border-strong)" : "var(--line)"} />
          <path
            d={blocks(
              shown.filter((node) => lookOf(node).tone === "danger"),
              pixel,
            )}
            fill="var(--danger)"
          />
          <path
            d={blocks(
              shown.filter((node) => selectedIds.value.has(node.id)),
              pixel,
            )}
            fill="var(--accent)"
          />
        </>
      )}
      {(pixel ? [focus ?? []].flat() : shown).map((node) => (
        <LiveNode key={node.key} node={node} />
      ))}
    </>
  );
}
