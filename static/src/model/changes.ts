/** An edit is a list of changes, each holding one whole element before and after. */
import { handOverIndexes } from "./indexes";
import { byId, COLLECTIONS, type Collection, DEFAULT_MISSION_TIME, type Model } from "./types";

export type Fields = Record<string, unknown>;

export interface Change {
  /** "model" carries only those of the document's own fields that changed. */
  collection: Collection | "model";
  id: string;
  before?: Fields | null;
  after?: Fields | null;
}

export const isRecord = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function equal(a: unknown, b: unknown): boolean {
  if ((a ?? null) === (b ?? null)) return true;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, at) => equal(item, b[at]));
  if (!isRecord(a) || !isRecord(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => equal(a[key], b[key]));
}

const DEFAULTS: Fields = {
  type: "basic",
  shift: 0,
  coverage: 1,
  dormancy: 1,
  detected_rate: 0,
  measure: "probability",
  mission_time: DEFAULT_MISSION_TIME,
  frequency_unit: "per-hour",
};
const EMPTY_MEANS_SOMETHING = new Set(["name", "domain", "conditions", "events"]);
const FREE_KEYS = new Set(["attributes", "houses", "states"]);
/** Their keys are ids, but their values have fields with defaults. */
const MAPS_OF_PARTS = new Set(["failures", "parameter_values"]);

const compactEach = (parts: Fields) =>
  Object.fromEntries(Object.entries(parts).map(([id, part]) => [id, compact(part)]));

/** Leaves out fields at their defaults, as the server does, so that equal elements compare equal. */
export function compact<T>(value: T): T {
  if (Array.isArray(value)) return value.map(compact) as T;
  if (!isRecord(value)) return value;
  const kept: Fields = {};
  for (const [key, raw] of Object.entries(value)) {
    const field = FREE_KEYS.has(key) ? raw : MAPS_OF_PARTS.has(key) && isRecord(raw) ? compactEach(raw) : compact(raw);
    const empty = field === "" || (typeof field === "object" && Object.keys(field ?? {}).length === 0);
    if (field === null || field === undefined || field === false || field === DEFAULTS[key]) continue;
    if (!empty || EMPTY_MEANS_SOMETHING.has(key)) kept[key] = field;
  }
  return kept as T;
}

export function settingsOf(model: Model): Fields {
  return Object.fromEntries(Object.entries(model).filter(([key]) => !COLLECTIONS.includes(key as Collection)));
}

/** The element that a change is about, as it stands in this model. */
export function subjectOf(model: Model, { collection, id, before, after }: Change): Fields | null {
  if (collection !== "model") return (model[collection][id] as Fields | undefined) ?? null;
  const keys = Object.keys({ ...before, ...after });
  return Object.fromEntries(Object.entries(settingsOf(model)).filter(([key]) => keys.includes(key)));
}

export function applyInPlace(model: Model, { collection, id, before, after }: Change): void {
  if (collection === "model") {
    for (const key of Object.keys(before ?? {})) delete (model as Fields)[key];
    Object.assign(model, after);
  } else if (after) (model[collection] as Fields)[id] = after;
  else delete model[collection][id];
}

/** A new model, which shares the collections that the changes leave alone. */
export function applyChanges(model: Model, changes: Change[]): Model {
  if (!changes.length) return model;
  const next = { ...model };
  const collections = COLLECTIONS.filter((name) => changes.some((change) => change.collection === name));
  for (const name of collections) (next as Fields)[name] = byId<unknown>(model[name]);
  for (const change of changes) applyInPlace(next, change);
  for (const name of collections) {
    const ids = changes.flatMap((change) => (change.collection === name ? change.id : []));
    handOverIndexes(model[name], next[name], new Set(ids));
  }
  return next;
}

export const invert = (changes: Change[]): Change[] =>
  changes.map((change) => ({ ...change, before: change.after, after: change.before })).reverse();

export function changedFields({ before, after }: Pick<Change, "before" | "after">): string[] {
  return Object.keys({ ...before, ...after }).filter((key) => !equal(before?.[key], after?.[key]));
}
