/** What the next analysis is of: the fault tree on show, unless the user has chosen something else. */
import { computed, signal } from "@preact/signals";
import { hasOutput } from "../../model/dynamic";
import { treeIndex } from "../../model/graph";
import { search } from "../../model/names";
import type { Model } from "../../model/types";
import { doc } from "../../store/document";
import { shownGate } from "../../store/view";
import type { Options } from "../results/types";

export interface Target {
  kind: "gate" | "sequence" | "end state";
  id: string;
  /** A sequence's event tree. */
  tree?: string;
}

/** A choice lasts until another fault tree is opened. */
const choice = signal<{ target: Target; madeOn: string | undefined } | null>(null);

export function chooseTarget(target: Target): void {
  choice.value = { target, madeOn: shownGate.value };
}

export function elementOfTarget(model: Model, { kind, id, tree = "" }: Target) {
  if (kind === "sequence") return model.event_trees[tree]?.sequences?.find((sequence) => sequence.id === id);
  return (kind === "gate" ? model.gates : model.end_states)[id];
}

export const target = computed((): Target | null => {
  const [chosen, gate] = [choice.value, shownGate.value];
  if (chosen && chosen.madeOn === gate && elementOfTarget(doc.value, chosen.target)) return chosen.target;
  // A constraint can be on show, but has no value to ask for.
  const id = gate && hasOutput(doc.value, gate) ? gate : Object.values(doc.value.trees)[0]?.top;
  return id ? { kind: "gate", id } : null;
});

export function targetOptions(model: Model, of: Target | null): Options {
  const name = of && elementOfTarget(model, of)?.name;
  if (!of || !name) return {};
  if (of.kind !== "sequence") return of.kind === "gate" ? { top: name } : { end_state: name };
  // Naming the tree would leave out the paths that transfer into it, so do it only to tell namesakes apart.
  const homes = Object.values(model.event_trees).filter((tree) => tree.sequences?.some((other) => other.name === name));
  return { sequence: name, event_tree: homes.length > 1 ? model.event_trees[of.tree ?? ""]?.name : undefined };
}

const MOST_OF_A_KIND = 8;

/** The tops of fault trees first, then end states, sequences and other gates. */
export function findTargets(model: Model, query: string): Target[] {
  const tops = treeIndex(model.trees);
  const gates = (accept: (id: string) => boolean) =>
    search([model.gates], query, MOST_OF_A_KIND, accept).map((id): Target => ({ kind: "gate", id }));
  const sequences = Object.entries(model.event_trees).flatMap(([tree, { name, sequences = [] }]) =>
    sequences
      .filter((sequence) => `${sequence.name} ${name}`.toLowerCase().includes(query.trim().toLowerCase()))
      .map(({ id }): Target => ({ kind: "sequence", id, tree })),
  );
  const found = [
    ...gates((id) => tops.has(id)),
    ...search([model.end_states], query, MOST_OF_A_KIND).map((id): Target => ({ kind: "end state", id })),
    ...sequences.slice(0, MOST_OF_A_KIND),
    ...gates((id) => !tops.has(id) && hasOutput(model, id) && !model.gates[id]?.inline),
  ];
  const exact = (each: Target) =>
    Number(elementOfTarget(model, each)?.name.toLowerCase() === query.trim().toLowerCase());
  return found.sort((a, b) => exact(b) - exact(a));
}
