/** Lays the graph under one gate out as a tidy tree. Each gate is drawn once; met again, it is a transfer. */
import { hierarchy, tree } from "d3-hierarchy";
import { countedInputs, roleOf } from "../../model/dynamic";
import { elementOf, negatedInput, parentsOf } from "../../model/graph";
import { inputAt, type Place, placeKey } from "../../model/places";
import { type Gate, isGate, type Model, type ModelEvent } from "../../model/types";
import { fontVersion } from "../canvas/text";
import type { Rect } from "../canvas/viewport";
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

/** Shared by the leaves. Every edit makes all the nodes again, so each is kept small. */
const NO_CHILDREN: readonly TreeNode[] = [];

export class TreeNode implements Place {
  readonly parent: string | undefined;
  readonly depth: number;
  children = NO_CHILDREN;
  /** The middle of the box's top edge. */
  x = 0;
  y = 0;
  /** The box's height, which is that of the tallest in its row. */
  height = 0;

  constructor(
    private readonly model: Model,
    readonly id: string,
    readonly element: Gate | ModelEvent,
    readonly form: GateForm | "event",
    readonly up: TreeNode | null,
    readonly via: string | undefined,
    readonly repeat: number,
  ) {
    this.parent = up?.id;
    this.depth = up ? up.depth + 1 : 0;
  }

  get key(): string {
    return placeKey(this);
  }

  /** What it is to the dynamic gate above it. */
  get role(): string | undefined {
    return this.parent && roleOf(this.model, this.parent, inputAt(this));
  }

  /** The n of a voting gate. */
  get votes(): number | undefined {
    return this.element.type === "atleast" ? countedInputs(this.model, this.element).length : undefined;
  }

  /** How many gates of the model have it as an input. */
  get uses(): number {
    const { model } = this;
    return parentsOf(model, this.id).reduce(
      (sum, parent) => sum + (negatedInput(model.gates[parent]) ? parentsOf(model, parent).length : 1),
      0,
    );
  }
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

function unfold(model: Model, top: string, formOf: (id: string) => GateForm) {
  const nodes: TreeNode[] = [];
  const byId = new Map<string, TreeNode[]>();

  const add = (input: string, up: TreeNode | null) => {
    const gate = model.gates[input];
    const negated = up ? negatedInput(gate) : undefined;
    const id = negated ?? input;
    const via = negated && input;
    const element = negated ? elementOf(model, id) : (gate ?? model.events[id]);
    if (!element) return;
    const twins = byId.get(id);
    let repeat = 0;
    // A gate's inputs are added together, so its earlier uses of this one are the latest twins.
    if (twins)
      for (let at = twins.length - 1; at >= 0 && twins[at]?.up === up; at--) if (twins[at]?.via === via) repeat++;
    const isEvent = negated ? !isGate(element) : !gate;
    const form = isEvent ? "event" : twins ? "transfer" : up ? formOf(id) : "open";
    const node = new TreeNode(model, id, element, form, up, via, repeat);
    nodes.push(node);
    if (twins) twins.push(node);
    else byId.set(id, [node]);
  };

  add(top, null);
  // Breadth first, so that a shared gate is drawn at its highest place.
  for (const node of nodes) {
    if (node.form !== "open") continue;
    const first = nodes.length;
    for (const input of (node.element as Gate).inputs ?? []) add(input, node);
    node.children = nodes.slice(first);
  }
  return { nodes, byId };
}

const tidy = tree<TreeNode>()
  .nodeSize([COLUMN_WIDTH, 1])
  .separation((a, b) => (a.parent === b.parent ? 1 : 1.1));

let lastSpread: TreeNode[] = [];

/** Sets each node's x. That depends on the tree's shape alone, which most edits leave as it was. */
function spread(root: TreeNode, nodes: TreeNode[]): void {
  const sameShape = nodes.every((node, at) => node.children.length === lastSpread[at]?.children.length);
  if (sameShape) {
    nodes.forEach((node, at) => {
      node.x = lastSpread[at]?.x ?? 0;
    });
  } else {
    tidy(hierarchy(root)).eachBefore(({ data: node, x }) => {
      node.x = Math.round(x);
    });
  }
  lastSpread = nodes;
}

export function layOut(model: Model, top: string, formOf: (id: string) => GateForm = () => "open"): Layout {
  fontVersion.value; // subscribes the caller, so that it lays out again when a font arrives
  const { nodes, byId } = unfold(model, top, formOf);
  const [root] = nodes;
  if (!root) return { nodes, byId, bounds: { x: 0, y: 0, width: 1, height: 1 } };

  spread(root, nodes);
  let left = 0;
  let right = 0;
  const heights: number[] = [];
  for (const { x, depth, element } of nodes) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    heights[depth] = Math.max(heights[depth] ?? 0, boxText(element).height);
  }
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
