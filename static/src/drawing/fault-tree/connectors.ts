/** The orthogonal lines between a gate and its inputs, as SVG path data. */
import { isConstraint } from "../../model/dynamic";
import type { Rect } from "../canvas/viewport";
import { DROP, STEM, type TreeNode } from "./layout";
import { SYMBOL_HEIGHT } from "./symbols";

/** A dependency's trigger joins its symbol from the left; an inhibit or priority gate's condition, from the right. */
function isSideInput(node: TreeNode): boolean {
  const { up } = node;
  if (up?.element.type === "functional-dependency")
    return node === up.children[0] && node.x < up.x && !isConstraint(node.element);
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

/** From the line that joins a gate's inputs down to one of them. It is broken above a constraint, which has no output. */
const dropTo = ({ x, y, element }: TreeNode): string =>
  `M${x} ${y - DROP}${isConstraint(element) ? "v2m0 4v2m0 4v2" : `V${y}`}`;

/** Every line, or those that pass through `area`. */
export function connectors(nodes: TreeNode[], area?: Rect): string {
  const [left, right] = area ? [area.x, area.x + area.width] : [-Infinity, Infinity];
  let path = "";
  for (const node of nodes) {
    const { x, y, height, children } = node;
    const first = children[0];
    if (area && (y > area.y + area.height || (first?.y ?? y + height + STEM) < area.y)) continue;
    const last = children.at(-1);
    if ((last?.x ?? x) < left || Math.min(x, first?.x ?? x) > right) continue;
    const side = [first, last].find((child) => child && isSideInput(child));
    const joined = side ? children.filter((child) => child !== side) : children;
    const [from, to] = [Math.min(x, joined[0]?.x ?? x), Math.max(x, joined.at(-1)?.x ?? x)];
    path += `M${x} ${y + height}V${first ? first.y - DROP : y + height + STEM}`;
    if (!first) continue;
    path += `M${Math.min(Math.max(from, left), to)} ${first.y - DROP}H${Math.max(Math.min(to, right), from)}`;
    for (const child of joined) if (child.x >= left && child.x <= right) path += dropTo(child);
    if (side) path += pathTo(side);
  }
  return path;
}
