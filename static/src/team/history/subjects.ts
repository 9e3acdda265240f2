/** What a comparison can be about: a fault tree's top, or an outcome of an event tree. */
import { sequencesFrom } from "../../event-tree/paths";
import { ancestors, looseGates } from "../../model/graph";
import type { Options } from "../../results/types";
import type { Overlay } from "./difference";
import type { Comparison } from "./versions";

export interface Subject {
  key: string;
  label: string;
  /** One of these two says which diagram to draw. */
  gate?: string;
  eventTree?: string;
  changed: boolean;
  /** Left out where only one of the versions has it, so that there are no two values to compare. */
  options?: Options;
}

export function subjectsOf({ older, newer, changes }: Comparison, { model, fates }: Overlay): Subject[] {
  const affected = ancestors(model, fates.keys());
  const trees = Object.values({ ...older.trees, ...newer.trees });
  const names = new Map(trees.map(({ top, name }) => [top, name]));
  for (const id of looseGates(model)) if (!names.has(id)) names.set(id, model.gates[id]?.name ?? "");
  const tops = [...names].map(([gate, label]): Subject => {
    const top = older.gates[gate] && newer.gates[gate]?.name;
    return { key: gate, label, gate, changed: affected.has(gate), options: top ? { top } : undefined };
  });

  const edited = new Set(changes.filter(({ collection }) => collection === "event_trees").map(({ id }) => id));
  const outcomes = Object.entries(newer.event_trees).flatMap(([eventTree, { name }]): Subject[] => {
    const base = { eventTree, changed: edited.has(eventTree) };
    const before = older.event_trees[eventTree] ? sequencesFrom(older, eventTree).map(([, sequence]) => sequence) : [];
    const found = new Map<string, Subject>();
    for (const [, { id, name: sequence, end_state }] of sequencesFrom(newer, eventTree)) {
      const state = newer.end_states[end_state ?? ""];
      const target = state ? { end_state: state.name } : { sequence };
      const common = before.some((old) => (state ? old.end_state === end_state : old.id === id));
      const key = `${eventTree} ${state ? end_state : id}`;
      const options = common ? { event_tree: name, ...target } : undefined;
      found.set(key, { ...base, key, label: `${name}: ${state?.name ?? sequence}`, options });
    }
    // The worst outcomes are drawn lowest, and are the ones that people ask about.
    return found.size ? [...found.values()].reverse() : [{ ...base, key: eventTree, label: name }];
  });
  return [...tops, ...outcomes];
}
