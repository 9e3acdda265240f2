/**
 * Three-way merging, for showing unsent edits on top of other people's, and for undoing around them.
 * The rules are those of the server's merge.py, and tests/cases/merges.json holds both to them.
 * Where the server refuses with a conflict, this asks an arbiter.
 */
import { equal, type Fields } from "./changes";

/** Settles what both sides changed differently. */
export type Arbiter = (mine: unknown, theirs: unknown) => unknown;

export const preferMine: Arbiter = (mine) => mine;
export const preferTheirs: Arbiter = (_, theirs) => theirs;

type Sides<T> = [base: T, mine: T, theirs: T];

/** Lists whose items stand alone. Others (factors, a dependency's ordered events) only make sense whole. */
const ITEM_LISTS = new Set([
  "inputs",
  "events",
  "susceptibilities",
  "recovery_patterns",
  "source",
  "layers",
  "controls",
]);
const KEYED_LISTS = new Set(["barriers", "sequences", "consequences", "degradations"]);
/** Their keys are names or ids, and each entry stands alone. */
const MAPS = new Set(["attributes", "states", "failures", "parameter_values", "harm"]);
/** Fields that qualify each other, so that two people's halves would make something neither meant. */
const COUPLED: Record<string, string[]> = {
  ccf_groups: ["model", "members", "factors"],
  dependencies: ["events", "levels"],
  initiator: ["centre", "frequency"],
  barriers: ["gate", "probability"],
  risk_matrices: ["severities", "likelihoods"],
};
const BRANCH_END = ["barrier", "paths", "sequence", "transfer"];

const each = <T, U>(sides: Sides<T>, read: (side: T) => U) => sides.map(read) as Sides<U>;
const asRecords = (sides: Sides<unknown>) => each(sides, (side) => (side ?? {}) as Fields);
const asLists = <T>(sides: Sides<unknown>) => each(sides, (side) => (side ?? []) as T[]);
const allDiffer = ([base, mine, theirs]: Sides<unknown>) =>
  !equal(base, mine) && !equal(base, theirs) && !equal(mine, theirs);
const allEqual = ([base, mine, theirs]: Sides<unknown>) => equal(base, mine) && equal(base, theirs);
/** The outcome where at most one side made a change, or both made the same. */
const changedSide = ([base, mine, theirs]: Sides<unknown>) => (equal(base, theirs) ? mine : theirs);

/** Merges one element of a collection, or with "model" the model's own fields. Null is an element that is absent. */
export function merge(collection: string, base: unknown, mine: unknown, theirs: unknown, arbiter: Arbiter): unknown {
  const sides: Sides<unknown> = [base, mine, theirs];
  if (!allDiffer(sides)) return changedSide(sides);
  if (!base || !mine || !theirs) return arbiter(mine, theirs);
  return mergeFields(asRecords(sides), COUPLED[collection] ?? [], arbiter);
}

function mergeValue(field: string, sides: Sides<unknown>, arbiter: Arbiter): unknown {
  if (!allDiffer(sides)) return changedSide(sides);
  if (field === "root") return mergeBranch(asRecords(sides), arbiter);
  if (MAPS.has(field)) return byKey(asRecords(sides), (_, texts) => mergeValue("", texts, arbiter));
  if (ITEM_LISTS.has(field)) return mergeItems(asLists(sides), arbiter);
  if (KEYED_LISTS.has(field)) return mergeKeyed(field, asLists(sides), arbiter);
  const oneFailureModel = field === "failure" && allEqual(each(asRecords(sides), ({ model }) => model));
  if (field === "initiator" || oneFailureModel) return merge(field, ...sides, arbiter);
  return arbiter(sides[1], sides[2]);
}

function byKey(sides: Sides<Fields>, mergeOne: (key: string, values: Sides<unknown>) => unknown): Fields {
  const [, mine, theirs] = sides;
  const valuesOf = (key: string) => each(sides, (side) => (Object.hasOwn(side, key) ? side[key] : undefined));
  const fields = Object.keys({ ...theirs, ...mine }).map((key) => [key, mergeOne(key, valuesOf(key))]);
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined && value !== null));
}

function mergeFields(sides: Sides<Fields>, coupled: string[], arbiter: Arbiter): Fields {
  const groups = each(sides, (side) => Object.fromEntries(coupled.map((key) => [key, side[key]])));
  const settled = allDiffer(groups) ? (arbiter(groups[1], groups[2]) as Fields) : {};
  return byKey(sides, (key, values) => (Object.hasOwn(settled, key) ? settled[key] : mergeValue(key, values, arbiter)));
}

/** Paths are matched by position, which means something only while they are answers to the same question. */
function mergeBranch(sides: Sides<Fields>, arbiter: Arbiter): Fields {
  const pathsOf = (branch: Fields) => (branch.paths ?? []) as Fields[];
  const forks = each(sides, (side) => [side.barrier, pathsOf(side).map(({ state }) => state)]);
  if (!pathsOf(sides[0]).length || !allEqual(forks)) return mergeFields(sides, BRANCH_END, arbiter);
  const pathAt = (at: number) => each(sides, (side) => pathsOf(side)[at]);
  const paths = pathsOf(sides[0]).map((_, at) => mergeValue("root", pathAt(at), arbiter));
  return byKey(sides, (key, values) => (key === "paths" ? paths : mergeValue(key, values, arbiter)));
}

function mergeKeyed(field: string, sides: Sides<{ id: string }[]>, arbiter: Arbiter): unknown[] {
  const byId = each(sides, (side) => Object.fromEntries(side.map((item) => [item.id, item])));
  const items = new Map(Object.entries(byKey(byId, (_, versions) => merge(field, ...versions, arbiter))));
  const [base, mine, theirs] = each(sides, (side) => side.map(({ id }) => id).filter((id) => items.has(id)));
  // An item that one side deleted, and the arbiter kept, counts as added by the other.
  const onBothSides = base.filter((id) => mine.includes(id) && theirs.includes(id));
  return mergeOrder([onBothSides, mine, theirs], arbiter).map((id) => items.get(id));
}

/** An input may repeat, so each is told apart by its count so far. */
function mergeItems(sides: Sides<string[]>, arbiter: Arbiter): string[] {
  const numbered = each(sides, (items) => {
    const seen = new Map<string, number>();
    return items.map((item) => {
      seen.set(item, (seen.get(item) ?? 0) + 1);
      return `${seen.get(item)} ${item}`;
    });
  });
  return mergeOrder(numbered, arbiter).map((key) => key.slice(key.indexOf(" ") + 1));
}

/** Both sides' additions and removals, in the order of whichever side reordered. */
function mergeOrder(sides: Sides<string[]>, arbiter: Arbiter): string[] {
  const [base, mine, theirs] = each(sides, (side) => new Set(side));
  const isKept = (item: string) => base.has(item) && mine.has(item) && theirs.has(item);
  const orders = each(sides, (side) => side.filter(isKept));
  const order = (allDiffer(orders) ? arbiter(orders[1], orders[2]) : changedSide(orders)) as string[];
  // Each addition follows the kept item that it followed on its own side; null is the start.
  const added = new Map([null, ...order].map((anchor) => [anchor, [] as string[]]));
  const known = new Set(base);
  for (const side of [theirs, mine]) {
    let anchor: string | null = null;
    for (const item of side) {
      if (isKept(item)) anchor = item;
      else if (!known.has(item)) added.get(anchor)?.push(item);
      known.add(item);
    }
  }
  return [...added].flatMap(([anchor, items]) => (anchor === null ? items : [anchor, ...items]));
}
