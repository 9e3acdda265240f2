/** Finding one's way in an event tree. */
import { descendants, reach } from "./graph";
import type { Branch, EventTree, Model, Sequence } from "./types";

/** Which answer is taken at each fork from the root. The root's address is empty. */
export type Address = readonly number[];

const NO_TREE: EventTree = { name: "" };

/** One that is not there has no paths. */
export const eventTreeOf = (model: Model, id: string): EventTree => model.event_trees[id] ?? NO_TREE;

export const pathsOf = (branch: Branch | undefined): Branch[] => branch?.paths ?? [];

export const startsWith = (address: Address, start: Address): boolean =>
  start.length <= address.length && start.every((step, index) => step === address[index]);

export function branchAt(tree: EventTree, address: Address): Branch | undefined {
  return address.reduce<Branch | undefined>((branch, step) => pathsOf(branch)[step], tree.root ?? {});
}

export function withBranch(tree: EventTree, address: Address, change: (branch: Branch) => Branch): EventTree {
  const rebuild = (branch: Branch, depth: number): Branch =>
    depth === address.length
      ? change(branch)
      : {
          ...branch,
          paths: pathsOf(branch).map((path, at) => (at === address[depth] ? rebuild(path, depth + 1) : path)),
        };
  return { ...tree, root: rebuild(tree.root ?? {}, 0) };
}

const rank = ({ state }: Branch): number => (state === "success" ? 0 : state === "failure" ? 2 : 1);

/** A fork's paths from the top, success upward, each with its place in the document. */
export const drawnPaths = (branch: Branch): [number, Branch][] =>
  [...pathsOf(branch).entries()].sort(([, a], [, b]) => rank(a) - rank(b));

/** Every branch, top row first. */
export function* walk(branch: Branch = {}, address: Address = []): Generator<[Branch, Address]> {
  yield [branch, address];
  for (const [at, path] of drawnPaths(branch)) yield* walk(path, [...address, at]);
}

/** The last branch of each path. */
export const endsOf = (tree: EventTree): [Branch, Address][] =>
  [...walk(tree.root)].filter(([branch]) => !pathsOf(branch).length);

/** What holds on a branch, apart from where it leads. */
export function answerOf({ barrier, paths, sequence, transfer, ...answer }: Branch): Branch {
  return answer;
}

/** Where a branch leads, apart from what holds on it. */
export function continuationOf({ state, conditions, factors, houses, ...continuation }: Branch): Branch {
  return continuation;
}

/** An imported branch may say for itself what holds on it. */
export const isCollecting = (branch: Branch): boolean => Boolean(branch.conditions || branch.factors?.length);

/** It means just that its barrier works or fails, as every branch drawn here does. */
export const isPlain = (branch: Branch): boolean =>
  (branch.state === "success" || branch.state === "failure") && !isCollecting(branch);

export function withHouses(branch: Branch, houses: Record<string, boolean>): Branch {
  const { houses: _, ...rest } = branch;
  return Object.keys(houses).length ? { ...rest, houses } : rest;
}

/** The branch with a fork taken out, going on as one of the fork's paths did. */
export const following = (branch: Branch, path: Branch): Branch =>
  withHouses({ ...answerOf(branch), ...continuationOf(path) }, { ...branch.houses, ...path.houses });

/** A tree and all that it transfers to, by id. A loop of transfers is followed once. */
export const treesFrom = (model: Model, id: string): string[] => [
  ...reach([id], (key) => endsOf(eventTreeOf(model, key)).flatMap(([end]) => end.transfer ?? [])),
];

export const sequenceOf = (tree: EventTree, branch: Branch): Sequence | undefined =>
  tree.sequences?.find(({ id }) => id === branch.sequence);

/** Sequences of one name and end state are one, also on the two sides of a transfer, and have one value. */
export const sequenceKey = ({ name, end_state }: Sequence): string => `${end_state ?? ""}/${name}`;

/** The sequences that some path ends in, with their trees' ids: in this tree from the top, then after its transfers. */
export const sequencesFrom = (model: Model, id: string): [string, Sequence][] =>
  treesFrom(model, id).flatMap((key) => {
    const tree = eventTreeOf(model, key);
    const sequences = new Set(endsOf(tree).flatMap(([branch]) => sequenceOf(tree, branch) ?? []));
    return [...sequences].map((sequence): [string, Sequence] => [key, sequence]);
  });

/** What the last branch of a path leads to: its own sequence, or those beyond its transfer. */
export function sequencesAfter(model: Model, tree: EventTree, end: Branch): Sequence[] {
  if (end.transfer) return sequencesFrom(model, end.transfer).map(([, sequence]) => sequence);
  const own = sequenceOf(tree, end);
  return own ? [own] : [];
}

/** The house events that a branch sets and that its own answer depends on. They hold for that answer too. */
export function decidingHouses(model: Model, tree: EventTree, branch: Branch, barrier?: string | null): string[] {
  const houses = Object.keys(branch.houses ?? {});
  if (!houses.length) return [];
  const gate = isCollecting(branch) ? undefined : tree.barriers?.find(({ id }) => id === barrier)?.gate;
  const under = descendants(model, gate ? [gate] : (branch.conditions ?? []).map(({ element }) => element));
  return houses.filter((id) => under.has(id));
}

/** The gates and events that decide a barrier: its own, and any that its branches name. */
export function barrierTops(tree: EventTree, barrier: string): string[] {
  const own = tree.barriers?.find(({ id }) => id === barrier)?.gate;
  const named = [...walk(tree.root)]
    .filter(([branch]) => branch.barrier === barrier)
    .flatMap(([branch]) => pathsOf(branch).flatMap((path) => path.conditions ?? []));
  return [...new Set([...(own ? [own] : []), ...named.map(({ element }) => element)])];
}
