/** Cuts an event tree that is too large for a page into smaller ones, joined by transfers. */

import { answerOf, continuationOf, drawnPaths, pathsOf, walk } from "../../../model/event-tree-paths";
import type { Branch, EventTree, Model } from "../../../model/types";
import { LEGIBLE, SIDEWAYS, scaleToFit } from "../../../workbench/report/paging";
import { measure } from "../picture/geometry";

export interface TreePart {
  /** The whole tree's id for the first part. The others' transfers name them by theirs. */
  key: string;
  tree: EventTree;
}

export function divide(model: Model, id: string, whole: EventTree): TreePart[] {
  /** The tree from one branch on, with only the barriers that it asks. */
  const treeOf = (root: Branch, number: number): EventTree => {
    const asked = new Set([...walk(root)].map(([branch]) => branch.barrier));
    const start = number > 1 && { name: `Part ${number}`, description: "", initiator: null };
    return { ...whole, ...start, root, barriers: whole.barriers?.filter((barrier) => asked.has(barrier.id)) };
  };
  const fits = (tree: EventTree) =>
    scaleToFit(measure(model, tree, { dense: true, whole: true }).bounds, SIDEWAYS) >= LEGIBLE;
  if (fits(whole)) return [{ key: id, tree: whole }];

  const pending = [whole.root ?? {}];
  const keyOf = (number: number) => (number > 1 ? `${id} ${number}` : id);
  const parts: TreePart[] = [];
  for (const root of pending) {
    const number = parts.length + 1;
    const open = new Set([root]);
    const cut = (branch: Branch, leave: (branch: Branch) => string): Branch => {
      if (!pathsOf(branch).length) return branch;
      if (!open.has(branch)) return { ...answerOf(branch), transfer: leave(branch) };
      return { ...branch, paths: drawnPaths(branch).map(([, path]) => cut(path, leave)) };
    };
    const tryOpening = (branches: Branch[]) => {
      for (const branch of branches) open.add(branch);
      const fitted = fits(
        treeOf(
          cut(root, () => id),
          number,
        ),
      );
      if (!fitted) for (const branch of branches) open.delete(branch);
      return fitted;
    };
    // What follows a branch is kept in one piece where it can be: here, or else on a page of its own.
    const next = [...pathsOf(root)];
    for (const branch of next) {
      if (tryOpening([...walk(branch)].map(([it]) => it)) || fits(treeOf(continuationOf(branch), number + 1))) continue;
      if (tryOpening([branch])) next.push(...pathsOf(branch));
    }
    const drawn = cut(root, (branch) => keyOf(pending.push(continuationOf(branch))));
    parts.push({ key: keyOf(number), tree: treeOf(drawn, number) });
  }
  return parts;
}
