/** Moving the selection, folding gates and changing page. */
import { batch } from "@preact/signals";
import type { TreeNode } from "../../../drawing/fault-tree/layout";
import { descendants, treeIndex } from "../../../model/graph";
import { doc } from "../../../store/document";
import { openView, select, whatIf } from "../../../store/view";
import {
  centringRequests,
  focusNode,
  layout,
  pageTop,
  pathToPage,
  reveal,
  selectedNodes,
  selectPlaces,
} from "../../../workbench/navigation/fault-tree-page";
import { setFolds, setOpen } from "../../../workbench/navigation/folds";

type Direction = "up" | "down" | "left" | "right";

function neighbour(node: TreeNode, direction: Direction): TreeNode | null | undefined {
  if (direction === "up") return node.up;
  if (direction === "down") return node.children[0];
  const { nodes } = layout.value;
  const next = nodes[nodes.indexOf(node) + (direction === "left" ? -1 : 1)];
  return next?.depth === node.depth ? next : null;
}

export function step(direction: Direction, extend = false): void {
  if (direction === "down" && focusNode.value?.form === "collapsed") setOpen(pageTop.value, [focusNode.value.id], true);
  const from = focusNode.value;
  const to = from ? neighbour(from, direction) : layout.value.nodes[0];
  if (!to) return;
  const chosen = extend ? selectedNodes.value : [];
  // Stepping back over the selection shrinks it.
  selectPlaces(chosen.at(-2) === to ? chosen.slice(0, -1) : [...chosen.filter((node) => node !== to), to]);
}

export const canFold = (node: TreeNode | undefined): node is TreeNode =>
  !!node?.up && (node.form === "collapsed" || node.children.length > 0);

export function toggleFold(nodes: TreeNode[]): void {
  const gates = nodes.filter(canFold);
  setOpen(
    pageTop.value,
    gates.map((node) => node.id),
    gates.at(-1)?.form === "collapsed",
  );
}

export function expandAll(): void {
  const node = focusNode.value;
  if (node?.up && node.form !== "event")
    setOpen(
      pageTop.value,
      [...descendants(doc.value, [node.id])].filter((id) => doc.value.gates[id]),
      true,
    );
  else setFolds(pageTop.value, { open: true, except: new Set() });
}

export function collapseAll(): void {
  batch(() => {
    setFolds(pageTop.value, { open: false, except: new Set() });
    select([pageTop.value]);
    centringRequests.value++;
  });
}

export function openAsPage(id: string): void {
  batch(() => {
    openView({ kind: "gate", id });
    select([id]);
  });
}

/** Goes from a transfer to where its gate's inputs are drawn. */
export function followTransfer({ id }: TreeNode): void {
  const definition = layout.value.byId.get(id)?.find((node) => node.form !== "transfer");
  if (!definition) {
    openAsPage(id);
    return;
  }
  batch(() => {
    selectPlaces([definition]);
    centringRequests.value++;
  });
}

/** The gates above this page's top, outermost first. None for a fault tree's own top. */
export function pagesAbove(): string[] {
  const { gates, trees } = doc.value;
  if (treeIndex(trees).has(pageTop.value)) return [];
  return pathToPage(pageTop.value, null)
    .slice(1)
    .filter((id) => !gates[id]?.inline)
    .reverse();
}

export function leavePage(to = pagesAbove()[0]): void {
  const from = pageTop.value;
  if (!to) return;
  batch(() => {
    openView({ kind: "gate", id: to });
    reveal(from);
  });
}

export function nextTwin(): void {
  const node = focusNode.value;
  const twins = (node && layout.value.byId.get(node.id)) ?? [];
  const next = node && twins[(twins.indexOf(node) + 1) % twins.length];
  if (next) selectPlaces([next]);
}

/** Takes an event from its own probability to failed, to working, and back. */
export function cycleState(id: string): void {
  const states = new Map(whatIf.value);
  if (!states.has(id)) states.set(id, true);
  else if (states.get(id)) states.set(id, false);
  else states.delete(id);
  whatIf.value = states;
}
