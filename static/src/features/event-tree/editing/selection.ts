/** The event tree on show, and what is selected or lit in it. */
import { batch, computed, signal } from "@preact/signals";
import { showsAsTree } from "../../../model/bow-ties";
import { eventTreeOf, sequenceOf } from "../../../model/event-tree-paths";
import { doc, readOnly } from "../../../store/document";
import { bottomTab, litEvents, openView, type View, view } from "../../../store/view";
import { type Cell, cellsOf, INITIATOR } from "../cells";
import type { Outcome } from "../lighting";
import { measure } from "../picture/geometry";

export const [EVENT_TREE, BOW_TIE] = ["event-tree", "bow-tie"];
export const SEQUENCES_TAB = "sequences";

export const treeId = computed(() => ([EVENT_TREE, BOW_TIE].includes(view.value.kind) ? (view.value.id ?? "") : ""));
export const shownTree = computed(() => eventTreeOf(doc.value, treeId.value));
export const geometry = computed(() => measure(doc.value, shownTree.value, { editable: !readOnly.value }));
export const cells = computed(() => cellsOf(shownTree.value, geometry.value));

const picked = signal({ tree: "", key: INITIATOR });

/** One cell is always selected: the initiating event, if the chosen one is gone. */
export const cell = computed(() => {
  const { tree, key } = picked.value;
  return (cells.value.find((it) => tree === treeId.value && it.key === key) ?? cells.value[0]) as Cell;
});

export const sequenceAt = ({ kind, stretch }: Cell) =>
  kind === "outcome" ? sequenceOf(shownTree.value, stretch.branch) : undefined;

/** The barrier, sequence or tree that a cell stands for, as comments and presence know it. */
export function partAt(at: Cell): string | undefined {
  if (at.kind === "initiator") return treeId.value;
  const part = at.kind === "barrier" ? at.barrier : sequenceAt(at);
  return part && `${treeId.value}/${part.id}`;
}

export const selectedPart = computed(() => (view.value.kind === EVENT_TREE ? partAt(cell.value) : undefined));

/** The sequence or end state whose paths are lit. */
export const litOutcome = signal<Outcome | null>(null);

export function light(outcome: Outcome | null): void {
  if (JSON.stringify(outcome) === JSON.stringify(litOutcome.peek())) return;
  batch(() => {
    litOutcome.value = outcome;
    litEvents.value = null;
  });
}

export type PromptKind = "name" | "link" | "number" | "end-state" | "transfer" | "house";

/** The field that is open over the selected cell. */
export const prompt = signal<PromptKind | null>(null);

export function pick(key: string, ask: PromptKind | null = null): void {
  batch(() => {
    picked.value = { tree: treeId.value, key };
    prompt.value = ask;
    const sequence = sequenceAt(cell.value);
    if (sequence) light({ kind: "sequence", name: sequence.name, tree: startOf(treeId.value) });
    else if (bottomTab.value !== SEQUENCES_TAB) litOutcome.value = null;
  });
}

/** A tree that is only transferred to has its sequences listed under the tree that the user came from. */
function startOf(id: string): string {
  const last = litOutcome.value;
  return !doc.value.event_trees[id]?.initiator && last?.kind === "sequence" ? last.tree : id;
}

/** A bow-tie whose right side is lines has no event tree to show. */
export const viewOfTree = (id: string): View => ({
  kind: showsAsTree(eventTreeOf(doc.value, id)) ? EVENT_TREE : BOW_TIE,
  id,
});

export function openEventTree(id: string, key = INITIATOR, ask: PromptKind | null = null): void {
  batch(() => {
    openView(viewOfTree(id));
    pick(key, ask);
  });
}
