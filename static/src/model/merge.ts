/** Three-way merging, for showing unsent edits on top of other people's, and for undoing around them. */
import { equal, type Fields, isRecord } from "./changes";

/** Settles what both sides changed differently. */
export type Arbiter = (mine: unknown, theirs: unknown) => unknown;

export const preferMine: Arbiter = (mine) => mine;
export const preferTheirs: Arbiter = (_, theirs) => theirs;

/** A record whose fields only make sense together: failure data, or an expression. */
const isIndivisible = (value: Fields) => ["operation", "parameter", "unit"].some((key) => key in value);

const keyOf = (item: unknown): unknown => (isRecord(item) ? item.id : typeof item === "string" ? item : undefined);

function keyed(list: unknown[]): Map<unknown, unknown> | null {
  const items = new Map(list.map((item) => [keyOf(item), item]));
  return items.size === list.length && !items.has(undefined) ? items : null;
}

function mergeLists(base: unknown[], mine: unknown[], theirs: unknown[], arbiter: Arbiter): unknown {
  const [was, ours, others] = [keyed(base), keyed(mine), keyed(theirs)];
  if (!was || !ours || !others) {
    if (base.length !== mine.length || base.length !== theirs.length) return arbiter(mine, theirs);
    return base.map((item, at) => merge(item, mine[at], theirs[at], arbiter));
  }
  // The side that reordered gives the order; the other's additions go after their neighbours.
  const shared = (a: typeof was, b: typeof was) => [...a.keys()].filter((key) => b.has(key));
  const [leader, follower] = equal(shared(was, ours), shared(ours, was)) ? [others, ours] : [ours, others];
  const order = [...leader.keys()];
  let next = 0;
  for (const key of follower.keys()) {
    if (leader.has(key)) next = order.indexOf(key) + 1;
    else order.splice(next++, 0, key);
  }
  return order.map((key) => merge(was.get(key), ours.get(key), others.get(key), arbiter)).filter(Boolean);
}

export function merge(base: unknown, mine: unknown, theirs: unknown, arbiter: Arbiter): unknown {
  if (equal(base, theirs)) return mine;
  if (equal(base, mine) || equal(mine, theirs)) return theirs;
  const lists = [base ?? [], mine ?? [], theirs ?? []];
  if (lists.every(Array.isArray)) return mergeLists(...(lists as [unknown[], unknown[], unknown[]]), arbiter);
  if (!isRecord(mine) || !isRecord(theirs) || mine.model !== theirs.model) return arbiter(mine, theirs);
  if (isIndivisible(mine) || isIndivisible(theirs)) return arbiter(mine, theirs);
  const was = isRecord(base) ? base : {};
  const fields = Object.keys({ ...theirs, ...mine }).map((key) => [
    key,
    merge(was[key], mine[key], theirs[key], arbiter),
  ]);
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined && value !== null));
}
