/** What the editing actions do to the selection in the diagram. */
import { batch, signal } from "@preact/signals";
import type { TreeNode } from "../../../drawing/fault-tree/layout";
import type { Draft } from "../../../model/draft";
import * as edits from "../../../model/edits/fault-trees";
import { nameOf } from "../../../model/graph";
import { type Place, placeOf } from "../../../model/places";
import { type EventType, type GateType, NOUNS } from "../../../model/types";
import { doc } from "../../../store/document";
import { edit, undo, undoable } from "../../../store/edits";
import { openView, selection } from "../../../store/view";
import { firstFew, plural } from "../../../ui/format";
import { toast } from "../../../ui/overlays/toast";
import { focusNode, pageTop, selectedNodes, selectPlaces } from "../../../workbench/navigation/fault-tree-page";
import { setOpen } from "../../../workbench/navigation/folds";

export interface Typing {
  place: Place;
  field: "description" | "name" | "value";
  /** Typed already, in place of the description. */
  text?: string;
  /** It was added a moment ago, so adding and describing it are undone as one. */
  fresh?: boolean;
}

/** The box that is being typed into. */
export const typing = signal<Typing | null>(null);

export function startTyping(field: Typing["field"], text?: string): void {
  if (focusNode.value) typing.value = { place: placeOf(focusNode.value), field, text };
}

/** Makes an edit, and gives what its work returns. Undefined if it was refused. */
function editFor<Made>(label: string, work: (draft: Draft) => Made, options?: { amend: boolean }): Made | undefined {
  let made: Made | undefined;
  const keep = (draft: Draft) => {
    made = work(draft);
  };
  return edit(label, keep, options) ? made : undefined;
}

/** Makes an edit and selects the places that it returns, opening their gates. */
export function editAndSelect(label: string, work: (draft: Draft) => Place[], options?: { amend: boolean }): boolean {
  return batch(() => {
    const chosen = editFor(label, work, options);
    if (!chosen) return false;
    const parents = chosen.flatMap((place) => place.parent ?? []);
    setOpen(pageTop.value, parents, true);
    selectPlaces(chosen);
    return true;
  });
}

/** Where new inputs go: under the selected gate, beside the selected event, or else under the top. */
export function insertionPoint(beside = false): { gate: string; at?: number } {
  const node = focusNode.value;
  if (!node?.up || (node.form !== "event" && !beside)) return { gate: node?.id ?? pageTop.value };
  return { gate: node.up.id, at: node.up.children.indexOf(node) + 1 };
}

function describeFresh(): void {
  if (focusNode.value) typing.value = { place: placeOf(focusNode.value), field: "description", fresh: true };
}

export function add(kind: edits.Kind, beside = false): void {
  const { gate, at } = insertionPoint(beside);
  batch(() => {
    const away = !beside && focusNode.value?.form === "transfer";
    if (!editAndSelect(`Add ${kind}`, (draft) => [edits.addInput(draft, kind, gate, at)])) return;
    // A transfer's inputs are drawn somewhere else.
    if (away && !focusNode.value) {
      const added = selection.value;
      openView({ kind: "gate", id: gate });
      selectPlaces(added.map((id) => ({ id, parent: gate })));
    }
    describeFresh();
  });
}

export function addTree(): void {
  batch(() => {
    const top = editFor("Add fault tree", edits.addTree);
    if (!top) return;
    openView({ kind: "gate", id: top });
    selectPlaces([{ id: top }]);
    describeFresh();
  });
}

export function reuse(id: string): void {
  const { gate, at } = insertionPoint();
  editAndSelect(`Reuse ${nameOf(doc.value, id)}`, (draft) => edits.link(draft, gate, [id], at));
}

/** The selected nodes that are not under another selected node, in the order in which they are drawn. */
export function outermost(): TreeNode[] {
  const chosen = new Set(selectedNodes.value);
  const covered = (node: TreeNode) => {
    let above = node.up;
    while (above && !chosen.has(above)) above = above.up;
    return above !== null;
  };
  return [...chosen].filter((node) => !covered(node)).sort((a, b) => a.x - b.x);
}

/** Says what a deletion took with it, where that is more than the user can see. */
export function reportDeletion(): void {
  const step = undoable.value.at(-1);
  const changes = step?.changes ?? [];
  const count = (collection: string) => changes.filter((it) => it.collection === collection && !it.after).length;
  const gone = Object.entries(NOUNS).flatMap(([name, noun]) =>
    count(name) ? plural(count(name), noun, noun.replace(/y$/, "ie").concat("s")) : [],
  );
  const others = changes.filter((change) => change.after && change.collection !== "gates");
  if (changes.filter((change) => !change.after).length < 2 && !others.length) return;
  const also = others.length
    ? ` This also changed ${firstFew(
        others.map((it) => String(it.after?.name)),
        3,
      )}.`
    : "";
  const run = () => undoable.value.at(-1) === step && undo();
  toast(`Deleted ${gone.join(", ")}.${also}`, { action: { label: "Undo", run } });
}

export function deleteGate(id: string): void {
  if (edit(`Delete ${nameOf(doc.value, id)}`, (draft) => edits.deleteGate(draft, id))) reportDeletion();
}

export function deleteSelection(): void {
  const nodes = outermost();
  const [first] = nodes;
  if (!first) return;
  const { up } = first;
  if (!up) {
    deleteGate(first.id);
    return;
  }
  const staying = up.children.filter((child) => !nodes.includes(child));
  const next = staying.findLast((child) => child.x < first.x) ?? staying[0] ?? up;
  const label = `Delete ${nodes.length > 1 ? `${nodes.length} elements` : first.element.name}`;
  const deleted = editAndSelect(label, (draft) => {
    edits.removePlaces(draft, nodes);
    return [next];
  });
  if (deleted) reportDeletion();
}

export function shift(by: -1 | 1): void {
  const nodes = outermost();
  const up = nodes[0]?.up;
  if (!up || nodes.some((node) => node.up !== up)) return;
  const positions = nodes.map((node) => up.children.indexOf(node));
  const at = by < 0 ? Math.max(0, Math.min(...positions) - 1) : Math.max(...positions) + 2;
  editAndSelect("Reorder", (draft) => edits.move(draft, nodes, up.id, at));
}

export function insertGateAbove(): void {
  const nodes = outermost();
  batch(() => {
    const made = editFor("Insert gate", (draft) => edits.insertGate(draft, nodes));
    if (!made) return;
    if (!made.parent) openView({ kind: "gate", id: made.id }, { replace: true });
    setOpen(pageTop.value, [made.id], true);
    selectPlaces([made]);
    describeFresh();
  });
}

export function develop(): void {
  const node = focusNode.value;
  if (!node) return;
  const developed = editAndSelect(`Develop ${node.element.name}`, (draft) => [
    { ...placeOf(node), id: edits.develop(draft, node.id) },
  ]);
  if (developed) reportDeletion();
}

export function negate(): void {
  const nodes = selectedNodes.value.filter((node) => node.up);
  editAndSelect("Negate", (draft) => edits.toggleNegations(draft, nodes));
}

export function setGateType(type: GateType, k?: number): void {
  edit("Change gate", (draft) => {
    for (const id of selection.value) if (draft.get("gates", id)) edits.setGateType(draft, id, type, k);
  });
}

export function setEventType(type: EventType): void {
  edit("Change event type", (draft) => {
    for (const id of selection.value) edits.setEventType(draft, id, type);
  });
}
