/** The orthogonal lines between a gate and its inputs, as SVG path data. */
import type { Rect } from "../canvas/viewport";
import { DROP, STEM, type TreeNode } from "./layout";
import { SYMBOL_HEIGHT } from "./symbols";

/** The condition of an inhibit or priority gate joins its symbol from the side. */
function isSideInput(node: TreeNode): boolean {
  const { up } = node;
  const conditional = up?.element.type === "inhibit" || up?.element.type === "priority-and";
  return conditional && node.element.type === "conditioning" && node === up.children.at(-1) && node.x > up.x;
}

/** The whole line from a node's parent down to it. */
export function pathTo(node: TreeNode): string {
  const { up, x, y } = node;
  if (!up) return "";
  const turn = isSideInput(node) ? up.y + up.height + STEM + SYMBOL_HEIGHT / 2 : y - DROP;
  return `M${up.x} ${up.y + up.height}V${turn}H${x}V${y}`;
}

/** Every line, or those that pass through `area`. */
export function connectors(nodes: TreeNode[], area?: Rect): string {
  const [left, right] = area ? [area.x, area.x + area.width] : [-Infinity, Infinity];
  let path = "";
  for (const node of nodes) {
    const { x, y, height, children } = node;
    const first = children[0];
    if (area && (y > area.y + area.height || (first?.y ?? y + height + STEM) < area.y)) continue;
    const side = children.at(-1);
    const from = Math.min(x, first?.x ?? x);
    if ((side?.x ?? x) < left || from > right) continue;
    const joined = side && isSideInput(side) ? children.slice(0, -1) : children;
    const to = Math.max(x, joined.at(-1)?.x ?? x);
    path += `M${x} ${y + height}V${first ? first.y - DROP : y + height + STEM}`;
    if (!first) continue;
    path += `M${Math.max(from, left)} ${first.y - DROP}H${Math.min(Math.max(to, left), right)}`;
    for (const child of joined)
      if (child.x >= left && child.x <= right) path += `M${child.x} ${child.y - DROP}V${child.y}`;
    if (side && joined !== children) path += pathTo(side);
  }
  return path;
}
