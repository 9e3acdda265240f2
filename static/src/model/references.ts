/** Where one element names another, so that nothing is ever left dangling. */
import { type Fields, isRecord } from "./changes";
import type { Draft } from "./draft";
import { COLLECTIONS, type Collection, type Elements } from "./types";

/** The collections that an id in some field may belong to. */
export type Target = readonly Collection[];
export type Exists = (target: Target, id: string) => boolean;

const LOGIC: Target = ["gates", "events"];
const EVENT: Target = ["events"];

/** Fields that hold an id or a list of ids, at any depth. */
const TARGETS: Record<string, Target> = {
  inputs: LOGIC,
  centre: LOGIC,
  gate: LOGIC,
  events: EVENT,
  members: EVENT,
  source: EVENT,
  end_state: ["end_states"],
  consequence: ["end_states"],
  layers: ["barriers"],
  controls: ["barriers"],
  transfer: ["event_trees"],
  top: ["gates"],
  element: LOGIC,
  target: EVENT,
  parameter: ["parameters"],
  component_type: ["component_types"],
};

/** Fields whose keys are ids. */
const KEYED_BY: Record<string, Target> = {
  houses: EVENT,
  states: EVENT,
  failures: EVENT,
  parameter_values: ["parameters"],
};

/** Without these, what holds them means nothing, or something else: a rule with no target deletes cut sets. */
const ESSENTIAL = new Set(["top", "element", "target", "parameter", "consequence"]);
const LOST = Symbol("lost");

function prune(record: Fields, exists: Exists): Fields | typeof LOST {
  let result = record;
  for (const [key, value] of Object.entries(record)) {
    const target = TARGETS[key];
    let next = value;
    if (key === "attributes") continue;
    const keys = KEYED_BY[key];
    if (keys && isRecord(value)) {
      const isWhole = (entry: unknown) => !isRecord(entry) || prune(entry, exists) === entry;
      const kept = Object.entries(value).filter(([id, entry]) => exists(keys, id) && isWhole(entry));
      if (kept.length < Object.keys(value).length) next = Object.fromEntries(kept);
    } else if (target && typeof value === "string") {
      if (!exists(target, value)) next = LOST;
    } else if (Array.isArray(value)) {
      const items = value.map((item) =>
        isRecord(item) ? prune(item, exists) : !target || exists(target, item) ? item : LOST,
      );
      if (items.some((item, at) => item !== value[at])) next = items.filter((item) => item !== LOST);
      // The other factors and arguments would move into the wrong places.
      if (items.includes(LOST) && (key === "arguments" || key === "factors")) next = LOST;
      // No conditions at all would mean that the branch always holds.
      if (key === "conditions" && items.length && items.every((item) => item === LOST)) next = null;
    } else if (isRecord(value)) next = prune(value, exists);
    // Only elements, which have names, and branches can go on without one of their parts.
    if (next === LOST && (ESSENTIAL.has(key) || !("name" in record || target || key === "factors"))) return LOST;
    if (next !== value) result = { ...result, [key]: next === LOST ? null : next };
  }
  return result;
}

/** Calls `visit` with each id that an element names. */
export function forEachReference(element: object, visit: (target: Target, id: string) => void): void {
  prune(element as Fields, (target, id) => {
    visit(target, id);
    return true;
  });
}

/** The elements that could name a missing one. Only gates and events are so many that it pays to rule some out. */
function suspects(draft: Draft, collection: Collection): Iterable<string> {
  const removed = (from: Collection) => draft.touched(from).filter((id) => !draft.get(from, id));
  if (collection === "gates") return draft.possibleParents(LOGIC.flatMap(removed));
  // An event names nothing but parameters and its component type.
  const namedByEvents = [...removed("parameters"), ...removed("component_types")];
  if (collection === "events" && !namedByEvents.length) return draft.touched(collection);
  return Array.from(draft.entries(collection), ([id]) => id);
}

/** Takes every reference to a missing element out of the draft. */
export function cleanReferences(draft: Draft): void {
  const exists: Exists = (target, id) => target.some((collection) => draft.get(collection, id));
  for (const collection of COLLECTIONS) {
    for (const id of suspects(draft, collection)) {
      const element = draft.get(collection, id);
      if (!element) continue;
      const pruned = prune(element as Fields, exists);
      if (pruned === element) continue;
      // A rule or a joint HEP is about one exact set of events; with one of them gone it would apply to other cut sets.
      const exact = collection === "dependencies" || (collection === "substitutions" && !isExclusion(pruned));
      if (pruned === LOST || exact) draft.remove(collection, id);
      else draft.put(collection, id, pruned as Elements[Collection]);
    }
  }
}

/** A rule of the kind "at least two of these", which stays true of the events that are left. */
function isExclusion(rule: Fields | typeof LOST): boolean {
  if (rule === LOST || !Array.isArray(rule.events) || typeof rule.minimum !== "number") return false;
  return rule.events.length >= rule.minimum;
}

/** Deletes elements together with every reference to them. */
export function deleteElements(draft: Draft, collection: Collection, ids: Iterable<string>): void {
  for (const id of ids) draft.remove(collection, id);
  cleanReferences(draft);
}
