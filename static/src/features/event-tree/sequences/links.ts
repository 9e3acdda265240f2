/**
 * Links from the names in a sequence's cut sets to the pictures. A barrier with a plain probability appears in a cut
 * set as an event with the barrier's name.
 */
import { useState } from "preact/hooks";
import { treesFrom } from "../../../model/event-tree-paths";
import { idOf } from "../../../model/names";
import { doc } from "../../../store/document";
import { litEvents } from "../../../store/view";
import { eventLinks, lightEvents } from "../../../workbench/analyses/lighting";
import type { EventLinks } from "../../../workbench/results/types";
import { barrierKey } from "../cells";
import { openEventTree, treeId } from "../editing/selection";

export const PAGE_SIZE = 50;

function barrierNamed(name: string) {
  const model = doc.value;
  if (idOf(model, name)) return undefined;
  for (const tree of treesFrom(model, treeId.value).concat(Object.keys(model.event_trees))) {
    const barrier = model.event_trees[tree]?.barriers?.find((it) => it.name === name && !it.gate);
    if (barrier) return { tree, key: barrierKey(barrier.id) };
  }
}

export const sequenceLinks = {
  describe: (name) => (barrierNamed(name) ? `${name} fails` : eventLinks.describe(name)),
  onReveal: (name) => {
    const barrier = barrierNamed(name);
    if (barrier) openEventTree(barrier.tree, barrier.key);
    else eventLinks.onReveal(name);
  },
} satisfies EventLinks;

export function lightCutSet(names: string[] | null | undefined): void {
  // Naming a sequence keeps the page on show, where a gate's cut set would open that gate.
  lightEvents(names, { sequence: "any" });
  const barriers = (names ?? []).flatMap((name) => barrierNamed(name)?.key ?? []);
  if (barriers.length) litEvents.value = new Set([...(litEvents.value ?? []), ...barriers]);
}

/** The props of a table in which selecting a row lights its events. */
export function useLitRow<Row>(events: (row: Row) => string[]) {
  const [selected, select] = useState<Row | null>(null);
  const onSelect = (row: Row | null) => {
    select(row);
    lightCutSet(row && events(row));
  };
  return { selected, onSelect, describe: sequenceLinks.describe, pageSize: PAGE_SIZE };
}
