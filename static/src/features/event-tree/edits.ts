/** Changes to the shape of an event tree. Each takes a tree and returns a new one. */
import { Refusal, randomId } from "../../model/draft";
import {
  type Address,
  answerOf,
  branchAt,
  continuationOf,
  decidingHouses,
  endsOf,
  following,
  pathsOf,
  walk,
  withBranch,
} from "../../model/event-tree-paths";
import { nameOf } from "../../model/graph";
import { freshName } from "../../model/names";
import type { Barrier, Branch, EventTree, Model, Sequence } from "../../model/types";
import { layOut } from "./layout";

/** Stands for a sequence that `withSequences` is yet to make. */
const NEW_SEQUENCE = "?";

/** The `S` of S7, or the `S2-` of S2-7, for a name of the kind that the editor makes up. */
const stemOf = (name: string) => /^(S(?:\d+-)?)\d+$/.exec(name)?.[1];

const sequenceOrder = (tree: EventTree): string[] => [...new Set(endsOf(tree).flatMap(([end]) => end.sequence ?? []))];

/** Results call sequences by name, also across a transfer, so each tree numbers its own apart. */
function stemFor(tree: EventTree, others: Sequence[]): string {
  const own = tree.sequences?.map(({ name }) => stemOf(name)).find(Boolean);
  const taken = new Set(others.map(({ name }) => stemOf(name)));
  if (own || !taken.has("S")) return own ?? "S";
  return `${freshName("S", (stem) => taken.has(`${stem}-`), 2)}-`;
}

/**
 * Makes the new sequences, and drops those that have lost their last path. Sequences that were numbered by their place
 * are numbered again. Any other name is the user's and stays, as does one that joins two sequences.
 */
export function withSequences(model: Model, before: EventTree, after: EventTree): EventTree {
  let tree = after;
  for (const [end, address] of endsOf(after)) {
    if (end.sequence === NEW_SEQUENCE) tree = withBranch(tree, address, () => ({ ...end, sequence: randomId("s") }));
  }
  const [was, now] = [sequenceOrder(before), sequenceOrder(tree)];
  const others = Object.values(model.event_trees).flatMap((other) => (other === before ? [] : (other.sequences ?? [])));
  const stem = stemFor(before, others);
  const old = new Map(before.sequences?.map((sequence) => [sequence.id, sequence]));
  const uses = new Map<string, number>();
  for (const { name } of [...others, ...old.values()]) uses.set(name, (uses.get(name) ?? 0) + 1);
  const byPlace = (id: string) => {
    const name = old.get(id)?.name;
    return name === undefined || (name === stem + (was.indexOf(id) + 1) && uses.get(name) === 1);
  };
  const unused = [...old.values()].filter(({ id }) => !was.includes(id) && !now.includes(id));
  const taken = new Set([...others, ...[...old.values()].filter(({ id }) => !byPlace(id))].map(({ name }) => name));
  const sequences = now.map((id, at): Sequence => {
    const sequence = old.get(id) ?? { id, name: "" };
    if (!byPlace(id)) return sequence;
    const name = freshName(stem, (other) => taken.has(other), at + 1);
    taken.add(name);
    return { ...sequence, name };
  });
  return { ...tree, sequences: [...sequences, ...unused] };
}

/** For each answer that depends on a house event set on its own branch, that fact in words. */
function selfDecided(model: Model, tree: EventTree): string[] {
  return [...walk(tree.root)].flatMap(([branch, address]) => {
    const id = address.length ? branchAt(tree, address.slice(0, -1))?.barrier : undefined;
    return decidingHouses(model, tree, branch, id).map((house) => {
      const { name } = tree.barriers?.find((barrier) => barrier.id === id) ?? tree;
      return `“${name}” depends on “${nameOf(model, house)}”`;
    });
  });
}

/**
 * Finishes a change of shape. A removed fork leaves its house events to the branch before it, so the change is refused
 * if that branch's own barrier depends on one of them.
 */
export function reshaped(model: Model, before: EventTree, after: EventTree): EventTree {
  const known = new Set(selfDecided(model, before));
  const altered = selfDecided(model, after).find((fact) => !known.has(fact));
  if (altered) {
    throw new Refusal(
      `That would change what a path means: ${altered}, which would then be set on its own branch. Stop setting it first.`,
    );
  }
  return withSequences(model, before, after);
}

/**
 * Asks a barrier on a branch. What followed a success branch now follows the barrier's success, and what followed any
 * other branch follows its failure. The other answer ends in a new sequence.
 */
export function split(tree: EventTree, address: Address, barrier: string): EventTree {
  return withBranch(tree, address, (branch) => {
    const carriesOn = branch.state === "success" ? "success" : "failure";
    const paths = ["success", "failure"].map((state) =>
      state === carriesOn ? { state, ...continuationOf(branch) } : { state, sequence: NEW_SEQUENCE },
    );
    return { ...answerOf(branch), barrier, paths };
  });
}

/** Stops asking the barrier that this branch answers: the path goes straight on, as this branch did. */
export function skip(tree: EventTree, address: Address): EventTree {
  return withBranch(tree, address.slice(0, -1), (fork) => following(fork, pathsOf(fork)[address.at(-1) ?? 0] ?? {}));
}

/** Takes a branch away with all that follows it. A fork that it leaves with one path, or none, goes too. */
export function removeBranch(tree: EventTree, address: Address): EventTree {
  return withBranch(tree, address.slice(0, -1), (fork) => {
    const paths = pathsOf(fork).filter((_, at) => at !== address.at(-1));
    return paths.length > 1 ? { ...fork, paths } : following(fork, paths[0] ?? { sequence: NEW_SEQUENCE });
  });
}

/** Gives a fork with one path its other answer. */
export function complete(tree: EventTree, address: Address): EventTree {
  return withBranch(tree, address.slice(0, -1), (fork) => {
    const state = pathsOf(fork)[0]?.state === "success" ? "failure" : "success";
    return { ...fork, paths: [...pathsOf(fork), { state, sequence: NEW_SEQUENCE }] };
  });
}

/** Makes an imported fork mean just that its barrier works or fails. */
export function makePlain(tree: EventTree, address: Address): EventTree {
  return withBranch(tree, address.slice(0, -1), (fork) => ({
    ...fork,
    paths: pathsOf(fork).map(({ conditions, factors, ...path }) => path),
  }));
}

/** Exchanges what follows the two answers of a fork. */
export function swapOutcomes(tree: EventTree, address: Address): EventTree {
  return withBranch(tree, address.slice(0, -1), (fork) => ({
    ...fork,
    paths: pathsOf(fork).map((path, at, all) => ({ ...answerOf(path), ...continuationOf(all.at(-1 - at) ?? {}) })),
  }));
}

/** Ends a path in a sequence, a transfer or, given neither, a new sequence. */
export function endPath(tree: EventTree, address: Address, end: Branch = { sequence: NEW_SEQUENCE }): EventTree {
  return withBranch(tree, address, (branch) => ({ ...answerOf(branch), ...end }));
}

export function newBarrier(tree: EventTree): Barrier {
  const barriers = tree.barriers ?? [];
  const taken = (name: string) => barriers.some((barrier) => barrier.name === name);
  return { id: randomId("b"), name: freshName("Barrier ", taken, barriers.length + 1) };
}

/** Adds a column, and asks it on the lowest path that passes there: as a rule, when all before it have failed. */
export function addBarrier(tree: EventTree, barrier: Barrier, column: number, on?: Address): EventTree {
  const widened = { ...tree, barriers: (tree.barriers ?? []).toSpliced(column, 0, barrier) };
  const passing = layOut(widened).stretches.filter((stretch) => stretch.column < column && column < stretch.until);
  const address = on ?? passing.sort((a, b) => a.row - b.row).at(-1)?.address;
  return address ? split(widened, address, barrier.id) : widened;
}

/** Each path goes on as if the barrier had failed or, at an imported fork with no failure, by the last branch. */
export function removeBarrier(tree: EventTree, id: string): EventTree {
  let result: EventTree = { ...tree, barriers: tree.barriers?.filter((barrier) => barrier.id !== id) };
  // The last first, so that no address is moved before its turn.
  for (const [, address] of [...walk(tree.root)].filter(([branch]) => branch.barrier === id).reverse()) {
    result = withBranch(result, address, (fork) => {
      const paths = pathsOf(fork);
      return following(fork, paths.find(({ state }) => state === "failure") ?? paths.at(-1) ?? {});
    });
  }
  return result;
}

export const withBarrier = (tree: EventTree, id: string, fields: Partial<Barrier>): EventTree => ({
  ...tree,
  barriers: tree.barriers?.map((barrier) => (barrier.id === id ? { ...barrier, ...fields } : barrier)),
});

export const withSequence = (tree: EventTree, id: string, fields: Partial<Sequence>): EventTree => ({
  ...tree,
  sequences: tree.sequences?.map((sequence) => (sequence.id === id ? { ...sequence, ...fields } : sequence)),
});
