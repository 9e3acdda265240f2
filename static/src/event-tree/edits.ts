/** Changes to the shape of an event tree. Each takes a tree and returns a new one. */
import { randomId } from "../model/draft";
import { freshName } from "../model/names";
import type { Barrier, Branch, EventTree, Model, Sequence } from "../model/types";
import { layOut } from "./layout";
import { type Address, answerOf, continuationOf, endsOf, following, pathsOf, walk, withBranch } from "./paths";

/** Stands for a sequence that `withSequences` is yet to make. */
const NEW_SEQUENCE = "?";

const numbered = (name: string) => /^(.*?)\d+$/s.exec(name)?.[1];

const sequenceOrder = (tree: EventTree): string[] => [...new Set(endsOf(tree).flatMap(([end]) => end.sequence ?? []))];

/**
 * Finishes a change of shape: makes the new sequences, and drops those that have lost their last path.
 * Sequences that were numbered by their place are numbered again; any other name is the user's, and stays.
 */
export function withSequences(model: Model, before: EventTree, after: EventTree): EventTree {
  let tree = after;
  for (const [end, address] of endsOf(after)) {
    if (end.sequence === NEW_SEQUENCE) tree = withBranch(tree, address, () => ({ ...end, sequence: randomId("s") }));
  }
  const [was, now] = [sequenceOrder(before), sequenceOrder(tree)];
  // Results call sequences by name, also across a transfer, so each tree numbers its own apart.
  const others = Object.values(model.event_trees).filter((other) => other !== before);
  const taken = new Set(others.flatMap((other) => other.sequences ?? []).map(({ name }) => name));
  const stems = new Set([...taken].map(numbered));
  let stem = before.sequences?.map(({ name }) => numbered(name)).find(Boolean) ?? "";
  for (let count = 1; !stem; count++) stem = [count > 1 ? `S${count}-` : "S"].find((it) => !stems.has(it)) ?? "";

  const old = new Map(before.sequences?.map((sequence) => [sequence.id, sequence]));
  const byPlace = (id: string) => !old.has(id) || old.get(id)?.name === stem + (was.indexOf(id) + 1);
  const unused = [...old.values()].filter(({ id }) => !was.includes(id) && !now.includes(id));
  for (const { id, name } of old.values()) if (!byPlace(id)) taken.add(name);
  const sequences = now.map((id, at): Sequence => {
    const sequence = old.get(id) ?? { id, name: "" };
    if (!byPlace(id)) return sequence;
    const name = freshName(stem, (other) => taken.has(other), at + 1);
    taken.add(name);
    return { ...sequence, name };
  });
  return { ...tree, sequences: [...sequences, ...unused] };
}

/** Asks a barrier on a branch. A success goes on as it did if this barrier works too; any other, if it fails. */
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

/** Without a barrier, each path goes on as if it had failed. */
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
