/** Lays the graph under one gate out as a tidy tree. Each gate is drawn once; met again, it is a transfer. */
import { hierarchy, tree } from "d3-hierarchy";
import { fontVersion } from "../canvas/text";
import type { Rect } from "../canvas/viewport";
import { elementOf, negatedInput, parentsOf } from "../model/graph";
import { type Gate, isGate, type Model, type ModelEvent } from "../model/types";
import type { Place } from "../store/view";
import { BOX_WIDTH, boxText } from "./box";
import { SYMBOL_HEIGHT } from "./symbols";

export const COLUMN_WIDTH = BOX_WIDTH + 14;
/** From a box down to its symbol. */
export const STEM = 8;
/** From the line that joins a gate's inputs down to their boxes. */
export const DROP = 18;
const ROW_GAP = STEM + SYMBOL_HEIGHT + 12 + DROP;

/** A gate is drawn with its inputs, or folded away, or as a transfer to where they are drawn. */
export type GateForm = "open" | "collapsed" | "transfer";

export interface TreeNode extends Place {
  key: string;
  element: Gate | ModelEvent;
  form: GateForm | "event";
  /** How many gates of the model have it as an input. Counted only for the nodes that are drawn. */
  uses: () => number;
  up: TreeNode | null;
  children: TreeNode[];
  depth: number;
  /** The middle of the box's top edge. */
  x: number;
  y: number;
  /** The box's height, which is that of the tallest in its row. */
  height: number;
}

export interface Layout {
  /** Row by row, left to right. The top comes first. */
  nodes: TreeNode[];
  byId: Map<string, TreeNode[]>;
  bounds: Rect;
}

/** A node's box and symbol. */
export const extentOf = ({ x, y, height }: TreeNode): Rect => ({
  x: x - BOX_WIDTH / 2,
  y,
  width: BOX_WIDTH,
  height: height + STEM + SYMBOL_HEIGHT,
});

function unfold(model: Model, top: string, formOf: (id: string, depth: number) => GateForm) {
  const nodes: TreeNode[] = [];
  const byId = new Map<string, TreeNode[]>();
  const usesOf = (id: string) =>
    parentsOf(model, id).reduce((sum, parent) => {
      return sum + (negatedInput(model.gates[parent]) ? parentsOf(model, parent).length : 1);
    }, 0);

  const add = (id: string, up: TreeNode | null, via: string | undefined) => {
    const element = elementOf(model, id);
    if (!element) return;
    const twins = byId.get(id) ?? [];
    let repeat = 0;
    // A gate's inputs are added together, so its earlier uses of this one are the latest twins.
    for (let at = twins.length - 1; at >= 0 && twins[at]?.up === up; at--) if (twins[at]?.via === via) repeat++;
    const depth = up ? up.depth + 1 : 0;
    const form = !isGate(element) ? "event" : twins.length ? "transfer" : up ? formOf(id, depth) : "open";
    const parent = up?.id;
    const key = `${parent ?? ""}/${via ?? id}/${repeat}`;
    const node: TreeNode = {
      id,
      parent,
      via,
      repeat,
      key,
      element,
      form,
      uses: () => usesOf(id),
      up,
      children: [],
      depth,
      x: 0,
      y: 0,
      height: 0,
    };
    nodes.push(node);
    twins.push(node);
    byId.set(id, twins);
    up?.children.push(node);
  };

  add(top, null, undefined);
  // Breadth first, so that a shared gate is drawn at its highest place.
  for (const node of nodes) {
    if (node.form !== "open") continue;
    for (const input of (node.element as Gate).inputs ?? []) {
      const negated = negatedInput(model.gates[input]);
      add(negated ?? input, node, negated && input);
    }
  }
  return { nodes, byId };
}

const tidy = tree<TreeNode>()
  .nodeSize([COLUMN_WIDTH, 1])
  .separation((a, b) => (a.parent === b.parent ? 1 : 1.1));

export function layOut(
  model: Model,
  top: string,
  formOf: (id: string, depth: number) => GateForm = () => "open",
): Layout {
  fontVersion.value;
  const { nodes, byId } = unfold(model, top, formOf);
  const [root] = nodes;
  if (!root) return { nodes, byId, bounds: { x: 0, y: 0, width: 1, height: 1 } };

  let [left, right] = [0, 0];
  const heights: number[] = [];
  tidy(hierarchy(root)).eachBefore(({ data: node, x }) => {
    node.x = Math.round(x);
    [left, right] = [Math.min(left, node.x), Math.max(right, node.x)];
    heights[node.depth] = Math.max(heights[node.depth] ?? 0, boxText(node.element).height);
  });
  for (const node of nodes) {
    node.height = heights[node.depth] ?? 0;
    node.y = node.up ? node.up.y + node.up.height + ROW_GAP : 0;
  }
  const last = extentOf(nodes.at(-1) ?? root);
  return {
    nodes,
    byId,
    bounds: { x: left - BOX_WIDTH / 2, y: 0, width: right - left + BOX_WIDTH, height: last.y + last.height },
  };
}

/** The gates to open, nearest the top first, so that the tree stays within a number of columns and rows. */
export function gatesThatFit(
  model: Model,
  top: string,
  { columns = Infinity, rows = Infinity }: { columns?: number; rows?: number },
  mayOpen: (id: string) => boolean = () => true,
): Set<string> {
  const open = new Set([top]);
  const inputsOf = (id: string) =>
    (model.gates[id]?.inputs ?? []).map((input) => negatedInput(model.gates[input]) ?? input);
  const depths = new Map(inputsOf(top).map((id) => [id, 1]));
  // A tidy tree is never wider than its leaves side by side, so only beyond that is it worth laying out.
  let leaves = inputsOf(top).length;
  for (const [id, depth] of depths) {
    const inputs = inputsOf(id);
    if (!model.gates[id] || depth + 2 > rows || inputs.length > columns || !mayOpen(id)) continue;
    open.add(id);
    const formOf = (gate: string) => (open.has(gate) ? "open" : "collapsed");
    if (
      leaves + inputs.length - 1 > columns &&
      layOut(model, top, formOf).bounds.width > (columns + 0.5) * COLUMN_WIDTH
    ) {
      open.delete(id);
      continue;
    }
    leaves += Math.max(0, inputs.length - 1);
    for (const input of inputs) if (!depths.has(input)) depths.set(input, depth + 1);
  }
  return open;
}
