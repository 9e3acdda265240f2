/**
 * Reordering barriers. Two neighbours are exchanged as two variables of a decision diagram are, so every sequence
 * keeps its formula. A path that did not ask the barrier now in front is drawn under both of its answers.
 */
import { equal } from "../../model/changes";
import { Refusal } from "../../model/draft";
import { answerOf, barrierTops, endsOf, following, isPlain, pathsOf, withHouses } from "../../model/event-tree-paths";
import { descendants } from "../../model/graph";
import type { Barrier, Branch, EventTree, Model } from "../../model/types";

const MAX_PATHS = 2000;

const refusal = (reason: string) => new Refusal(`That order would change what a path means: ${reason}.`);

const question = ({ state, conditions, factors = [] }: Branch): string => JSON.stringify([state, conditions, factors]);

const asks = (branch: Branch, barrier: Barrier): boolean => branch.barrier === barrier.id && pathsOf(branch).length > 0;

/** The answers to `second` that will come first. Together they must cover each path of the fork exactly. */
function answersTo(second: Barrier, paths: Branch[]): Branch[] {
  const forks = paths.map((path) => (asks(path, second) ? pathsOf(path) : null));
  const distinct = (fork: Branch[]) => new Set(fork.map(question)).size === fork.length;
  if (forks.every((fork) => !fork || (fork.every(isPlain) && distinct(fork)))) {
    return [{ state: "success" }, { state: "failure" }];
  }
  const [fullest] = forks.toSorted((a, b) => (b?.length ?? 0) - (a?.length ?? 0));
  const known = new Set(fullest?.map(question));
  const alike = forks.every((fork) => fork && distinct(fork) && fork.every((path) => known.has(question(path))));
  if (fullest && alike) return fullest.map((path) => withHouses(answerOf(path), {}));
  throw refusal(`“${second.name}” has conditions or probabilities of its own that differ from path to path`);
}

/** Moves the house events that all paths share in front of the fork, and drops a fork that decides nothing. */
function reduced(fork: Branch): Branch {
  const all = pathsOf(fork);
  const common = Object.entries(all[0]?.houses ?? {}).filter(([id, on]) =>
    all.every((path) => path.houses?.[id] === on),
  );
  const own = (path: Branch) => Object.entries(path.houses ?? {}).filter(([id]) => !common.some(([key]) => key === id));
  const paths = all.map((path) => withHouses(path, Object.fromEntries(own(path))));
  const result = withHouses({ ...fork, paths }, Object.fromEntries(common));
  const [upper, lower] = paths;
  const complete = upper && lower && paths.length === 2 && paths.every(isPlain) && upper.state !== lower.state;
  return complete && equal(following({}, upper), following({}, lower)) ? following(result, upper) : result;
}

function exchange(model: Model, tree: EventTree, first: Barrier, second: Barrier): EventTree {
  const logic = descendants(model, [...barrierTops(tree, first.id), ...barrierTops(tree, second.id)]);
  const visit = (branch: Branch): Branch => {
    const paths = pathsOf(branch);
    const asking = paths.filter((path) => asks(path, second));
    if (!paths.length) return branch;
    if (branch.barrier !== first.id || !asking.length) return { ...branch, paths: paths.map(visit) };

    const set = [...paths, ...asking.flatMap(pathsOf)].flatMap((path) => Object.keys(path.houses ?? {}));
    const house = set.find((id) => logic.has(id));
    if (house) {
      const name = model.events[house]?.name;
      throw refusal(`“${first.name}” or “${second.name}” depends on “${name}”, which one of their paths sets`);
    }
    const forks = answersTo(second, paths).map((answer) => ({
      ...answer,
      barrier: first.id,
      paths: paths.flatMap((path) =>
        asks(path, second)
          ? pathsOf(path)
              .filter((next) => question(next) === question(answer))
              .map((next) => following(path, next))
          : [path],
      ),
    }));
    const outer = forks.filter((fork) => fork.paths.length).map(reduced);
    return { ...branch, barrier: second.id, paths: outer };
  };
  const barriers = tree.barriers?.map((barrier) => (barrier === first ? second : barrier === second ? first : barrier));
  return { ...tree, barriers, root: visit(tree.root ?? {}) };
}

export function moveBarrier(model: Model, tree: EventTree, from: number, to: number): EventTree {
  let moved = tree;
  for (let at = from; at !== to; at += Math.sign(to - from)) {
    const [first, second] = moved.barriers?.slice(to > from ? at : at - 1) ?? [];
    if (!first || !second) break;
    moved = exchange(model, moved, first, second);
    if (endsOf(moved).length > Math.max(MAX_PATHS, endsOf(tree).length)) {
      throw new Refusal(`In that order the tree would need more than ${MAX_PATHS} paths.`);
    }
  }
  return moved;
}
