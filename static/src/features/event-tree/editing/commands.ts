/** What the actions ask about the selected cell, and do to it. */

import { type Address, pathsOf } from "../../../model/event-tree-paths";
import type { EventTree } from "../../../model/types";
import { undo } from "../../../store/edits";
import { toast } from "../../../ui/overlays/toast";
import { reveal } from "../../../workbench/navigation/fault-tree-page";
import { barrierKey, branchKey, INITIATOR, passKey } from "../cells";
import * as edits from "../edits";
import { moveBarrier } from "../reorder";
import { changeTree, reshape } from "./changes";
import { cell, geometry, type PromptKind, pick, sequenceAt, shownTree, treeId } from "./selection";

export const kind = () => cell.value.kind;
export const address = (): Address => cell.value.stretch?.address ?? [];
export const barrierCount = () => shownTree.value.barriers?.length ?? 0;
export const isHead = () => kind() === "initiator" || kind() === "barrier";
/** The answers of the fork that the selected branch is one of. */
export const answers = () => (kind() === "branch" ? pathsOf(cell.value.stretch?.parent?.branch) : []);
export const linked = () => (kind() === "initiator" ? shownTree.value.initiator?.centre : cell.value.barrier?.gate);
export const ask = (field: PromptKind) => () => pick(cell.value.key, field);
export const shape = (label: string, change: (tree: EventTree, at: Address) => EventTree) =>
  reshape(treeId.value, label, (tree) => change(tree, address()));

/**
 * Adds a barrier after the selected column, or last if the initiating event is selected. It is asked on the selected
 * branch if that passes there, and otherwise on the lowest path that does.
 */
export function addBarrier(): void {
  const { stretch, column } = cell.value;
  const at = kind() === "initiator" ? barrierCount() : Math.min(column + 1, barrierCount());
  const on = stretch && stretch.column < at && at <= stretch.until ? stretch.address : undefined;
  const barrier = edits.newBarrier(shownTree.value);
  if (shape("Add a barrier", (tree) => edits.addBarrier(tree, barrier, at, on))) pick(barrierKey(barrier.id), "name");
}

export function moveBarrierTo(column: number): void {
  const [from, rows] = [cell.value.column, geometry.value.rows.length];
  changeTree(treeId.value, "Move a barrier", (tree, draft) => moveBarrier(draft.base, tree, from, column));
  if (geometry.value.rows.length > rows) toast("Each sequence means what it did. Some now take more than one row.");
}

export function split(): void {
  const [{ barrier }, at] = [cell.value, address()];
  if (barrier && shape("Split a branch", (tree) => edits.split(tree, at, barrier.id))) pick(branchKey([...at, 0]));
}

export function dropFork(label: string, change: typeof edits.skip): void {
  const [{ barrier }, fork] = [cell.value, address().slice(0, -1)];
  if (shape(label, change)) pick(passKey(fork, barrier?.id ?? ""));
}

export function removeBarrier(): void {
  const { barrier, column } = cell.value;
  if (!barrier || !shape("Remove a barrier", (tree) => edits.removeBarrier(tree, barrier.id))) return;
  const before = shownTree.value.barriers?.[Math.max(0, column - 1)];
  pick(before ? barrierKey(before.id) : INITIATOR);
  toast(`Removed “${barrier.name}”. Its paths go on as if it had failed.`, { action: { label: "Undo", run: undo } });
}

export const revealIfAny = (id: string | null | undefined) => id && reveal(id);
export const sharesSequence = () =>
  geometry.value.rows.filter(({ branch }) => branch.sequence && branch.sequence === sequenceAt(cell.value)?.id).length >
  1;
