/** What a comparison can be about: a fault tree's top, or an outcome of an event tree. */
import { sequencesFrom } from "../../../model/event-tree-paths";
import { ancestors, looseGates, nameOf } from "../../../model/graph";
import type { Options } from "../../../workbench/results/types";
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
  const tops = new Map<string, Subject>();
  const add = (gate: string, label: string, comparable: boolean) => {
    const top = comparable && newer.gates[gate]?.name;
    tops.set(gate, { key: gate, label, gate, changed: affected.has(gate), options: top ? { top } : undefined });
  };
  for (const [id, { top, name }] of Object.entries({ ...older.trees, ...newer.trees })) {
    const earlierTop = older.trees[id]?.top;
    // A new gate is compared with the tree's earlier top. An old one is compared with itself, and the label says so.
    const promoted = earlierTop && earlierTop !== top && older.gates[top];
    add(top, promoted ? `${name}: ${nameOf(model, top)}` : name, Boolean(earlierTop ?? older.gates[top]));
  }
  for (const id of looseGates(model)) if (!tops.has(id)) add(id, nameOf(model, id), id in older.gates);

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
    for (const { consequence, layers = [] } of newer.event_trees[eventTree]?.consequences ?? []) {
      const [key, end_state] = [`${eventTree} ${consequence}`, newer.end_states[consequence]?.name];
      const common = older.event_trees[eventTree]?.consequences?.some((old) => old.consequence === consequence);
      const options = common ? { event_tree: name, end_state } : undefined;
      const parts = [consequence, ...layers.flatMap((id) => [id, newer.barriers[id]?.gate ?? id])];
      const changed =
        base.changed || parts.some((id) => affected.has(id) || changes.some((change) => change.id === id));
      found.set(key, { ...base, key, changed, label: `${name}: ${end_state}`, options });
    }
    // The worst outcomes are drawn lowest, and are the ones that people ask about.
    return found.size ? [...found.values()].reverse() : [{ ...base, key: eventTree, label: name }];
  });
  return [...tops.values(), ...outcomes];
}
