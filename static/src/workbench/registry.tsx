/** The editor's features. The entry point fills this, and all else reads it, so nothing else need know them. */
import { computed, signal, useComputed } from "@preact/signals";
import type { Mark } from "../drawing/fault-tree/marks";
import { byId } from "../model/types";
import { doc } from "../store/document";
import type { Block, Feature, ViewEntry } from "./feature";
import { inOrder } from "./ordered";

const registered = signal<Feature[]>([]);

export function register(added: Feature[]): void {
  registered.value = [...registered.value, ...added].sort((a, b) => a.order - b.order);
}

export const features = (): Feature[] => registered.value;

type SlotOf<E> = { [Slot in keyof Feature]-?: NonNullable<Feature[Slot]> extends E[] ? Slot : never }[keyof Feature];

/** All that the features put in one slot, shown or not. */
export const entriesOf = <Slot extends SlotOf<object>>(slot: Slot) =>
  inOrder(features(), (feature) => feature[slot] as NonNullable<Feature[Slot]>[number][] | undefined);

export const viewOf = (kind: string): ViewEntry | undefined =>
  features().find(({ views = {} }) => Object.hasOwn(views, kind))?.views?.[kind];

/** The badges on the diagrams and in the sidebar, by key. */
export const marks = computed(() => {
  const byKey = byId<Mark[]>();
  for (const [key, mark] of features().flatMap((feature) => feature.marks?.() ?? [])) {
    const others = byKey[key] ?? [];
    if (!others.some(({ title }) => title === mark.title)) byKey[key] = [...others, mark];
  }
  return byKey;
});

/** Its `shown` is computed apart, so that an edit draws the block again only if it changes the answer. */
function ShownBlock({ block: { Component, shown } }: { block: Block }) {
  return useComputed(() => shown?.(doc.value) ?? true).value ? <Component /> : null;
}

type BlockSlot =
  "sidebarSections" | "sidebarLinks" | "sidebarPanels" | "diagramNotes" | "modelFields" | "valueNotes" | "headerItems";

/** With `all`, those that the model does not call for too. */
export function Blocks({ slot, all }: { slot: BlockSlot; all?: boolean }) {
  return entriesOf(slot).map((block) => (all ? <block.Component /> : <ShownBlock block={block} />));
}

export function ElementBlocks({ slot, id }: { slot: "inspectorSections" | "eventTreeSections"; id: string }) {
  return entriesOf(slot).map(({ Component, shown }) => (shown?.(doc.value, id) ?? true) && <Component id={id} />);
}
