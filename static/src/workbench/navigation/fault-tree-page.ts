/** The fault tree page on show: its layout, and finding one's way around it. */
import { batch, computed, signal } from "@preact/signals";
import { layOut, type TreeNode } from "../../drawing/fault-tree/layout";
import { failurePaths } from "../../model/failure-paths";
import { parentsOf, shortestPath, treeIndex } from "../../model/graph";
import { type Place, placeKey, placeOf } from "../../model/places";
import { doc } from "../../store/document";
import { litEvents, openView, places, select, view } from "../../store/view";
import { formsOn, setOpen } from "./folds";

export const pageTop = computed(() => (view.value.kind === "gate" ? (view.value.id ?? "") : ""));

export const litPaths = computed(() => litEvents.value && failurePaths(doc.value, pageTop.value, litEvents.value));

export const layout = computed(() => {
  const top = pageTop.value;
  if (!top) return layOut(doc.value, top);
  // While a cut set is lit, the gates on the way to its events are open.
  const [formOf, lit] = [formsOn(top), litPaths.value?.shortest];
  return layOut(doc.value, top, (id) => (lit?.has(id) ? "open" : formOf(id)));
});

/** Where a place is drawn. Given only an id, where that element is first drawn. */
export function nodeAt(place: Place): TreeNode | undefined {
  const twins = layout.value.byId.get(place.id);
  const key = placeKey(place);
  return twins?.find((node) => node.key === key) ?? twins?.[0];
}

export const selectedNodes = computed(() => [...new Set(places.value.flatMap((place) => nodeAt(place) ?? []))]);

/** The node that the keyboard acts on: the one selected last. */
export const focusNode = computed(() => selectedNodes.value.at(-1));

export function selectPlaces(chosen: Place[]): void {
  places.value = chosen.map(placeOf);
}

/** Goes up when the selection should be brought to the middle of the screen. */
export const centringRequests = signal(0);

export function focusDiagram(): void {
  document.querySelector<HTMLElement>(".editor-main .canvas-surface")?.focus({ preventScroll: true });
}

/** The path up to the top of a page that draws this element, preferring `page`. */
export function pathToPage(id: string, page: string | null = pageTop.value): string[] {
  const model = doc.value;
  const trees = treeIndex(model.trees);
  const up = (other: string) => (trees.has(other) ? [] : parentsOf(model, other));
  return (
    shortestPath(id, up, (other) => other === page) ??
    shortestPath(id, up, (other) => trees.has(other)) ??
    shortestPath(id, up, (other) => !up(other).length) ?? [id]
  );
}

/** Beyond this depth, opening every gate on the way would bury the element, so a nearer gate becomes the page. */
const DEEPEST = 8;

/** Shows and selects a gate or event, opening its page and the gates above it. With `parent`, that use of it. */
export function reveal(id: string, parent?: string): void {
  const model = doc.value;
  let path = parent ? [id, ...pathToPage(parent)] : pathToPage(id);
  const drawn = !parent && layout.value.byId.has(id) && path.at(-1) === pageTop.value;
  if (!drawn && path.length > DEEPEST)
    path = path.slice(0, path.findIndex((gate, at) => at > 1 && !model.gates[gate]?.inline) + 1 || undefined);
  const top = path.at(-1) ?? id;
  batch(() => {
    if (!model.gates[top]) openView({ kind: "events" });
    else if (!drawn) {
      openView({ kind: "gate", id: top });
      setOpen(top, path.slice(1), true);
    }
    const use = layout.value.byId.get(id)?.find((node) => parent && (node.parent === parent || node.via === parent));
    if (use) selectPlaces([use]);
    else select([id]);
    centringRequests.value++;
  });
}
