/** Questions about the graph of gates and events. Nothing here recurses: real trees are thousands of gates deep. */
import { grouping, maintained } from "./indexes";
import type { Gate, Model, ModelEvent } from "./types";

/** Remembers a function's answer for as long as its argument lives. Collections never change in place. */
export function remembered<Key extends object, Answer>(work: (key: Key) => Answer): (key: Key) => Answer {
  const answers = new WeakMap<Key, Answer>();
  return (key) => {
    if (!answers.has(key)) answers.set(key, work(key));
    return answers.get(key) as Answer;
  };
}

export const elementOf = (model: Model, id: string): Gate | ModelEvent | undefined =>
  model.gates[id] ?? model.events[id];

export const nameOf = (model: Model, id: string): string => elementOf(model, id)?.name ?? "?";

/** For each gate or event, the gates that have it as an input. */
const parentIndex = grouping((gate: Gate) => gate.inputs);

export const parentsOf = (model: Model, id: string): readonly string[] => parentIndex(model.gates).get(id) ?? [];

/** The starting ids and all that they lead to, nearest first. */
export function reach(start: Iterable<string>, next: (id: string) => Iterable<string> | undefined): Set<string> {
  const seen = new Set(start);
  for (const id of seen) for (const other of next(id) ?? []) seen.add(other);
  return seen;
}

export const descendants = (model: Model, ids: Iterable<string>) => reach(ids, (id) => model.gates[id]?.inputs);
export const ancestors = (model: Model, ids: Iterable<string>) => reach(ids, (id) => parentsOf(model, id));

/** The shortest path from `start` to an id that `arrived` accepts, both ends included. */
export function shortestPath(
  start: string,
  next: (id: string) => Iterable<string> | undefined,
  arrived: (id: string) => boolean,
): string[] | null {
  const cameFrom = new Map<string, string | undefined>([[start, undefined]]);
  for (const id of cameFrom.keys()) {
    if (arrived(id)) {
      const path = [];
      for (let step: string | undefined = id; step; step = cameFrom.get(step)) path.push(step);
      return path.reverse();
    }
    for (const other of next(id) ?? []) if (!cameFrom.has(other)) cameFrom.set(other, id);
  }
  return null;
}

/** For each top gate, the id of its fault tree. */
export const treeIndex = remembered(
  (trees: Model["trees"]) => new Map(Object.entries(trees).map(([id, tree]) => [tree.top, id])),
);

const parentless = maintained<Gate, Set<string>>(
  (gates) => {
    const parents = parentIndex(gates);
    return new Set(Object.keys(gates).filter((id) => !parents.has(id)));
  },
  (ids, changed, before, gates) => {
    for (const id of [changed, ...(before?.inputs ?? []), ...(gates[changed]?.inputs ?? [])]) {
      if (gates[id] && !parentIndex(gates).has(id)) ids.add(id);
      else ids.delete(id);
    }
  },
);

/** Gates that no gate and no fault tree leads to. */
export function looseGates(model: Model): string[] {
  const trees = treeIndex(model.trees);
  return [...parentless(model.gates)].filter((id) => !trees.has(id));
}

/** The input of an unnamed NOT gate, which is drawn as a mark on that input's connector. */
export function negatedInput(gate: Gate | undefined): string | undefined {
  return gate?.inline && gate.type === "not" && gate.inputs?.length === 1 ? gate.inputs[0] : undefined;
}
