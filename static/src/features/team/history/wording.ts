/** The difference between two versions of an element, in words. */

import { type Change, changedFields, type Fields, isRecord } from "../../../model/changes";
import { formatExpression, isExpression } from "../../../model/expressions";
import { nameOf } from "../../../model/graph";
import {
  DEFAULT_MISSION_TIME,
  EVENT_TYPES,
  type Expression,
  GATE_TYPES,
  type Model,
  NOUNS,
} from "../../../model/types";
import { formatExact } from "../../../ui/format";

export type Fate = "added" | "changed" | "deleted";
export type Sides = Pick<Change, "before" | "after">;

export const fateOf = ({ before, after }: Sides): Fate => (before && after ? "changed" : after ? "added" : "deleted");

export const nounOf = ({ collection }: Change): string => (collection === "model" ? "model" : NOUNS[collection]);

/** Fields that hold the ids of gates and events, which people know only by name. */
const REFERENCES = new Set(["inputs", "top", "members", "events", "source", "target", "gate", "centre"]);
const UNORDERED = new Set(["inputs", "members", "source", "susceptibilities", "domain", "recovery_patterns"]);
const LABELS: Fields = {
  data_source: "source",
  data_notes: "notes",
  document_issue: "issue",
  failure: "failure data",
  hep_floor: "HEP floor",
  cutoff: "cut-off",
  joint: "joint HEP",
};
const TYPES: Fields = { ...GATE_TYPES, ...EVENT_TYPES };
/** What it means when a field is left out, where that is not "none". */
const DEFAULTS: Fields = {
  type: "basic",
  mission_time: DEFAULT_MISSION_TIME,
  state: false,
  recovery: false,
  draft: false,
  shift: 0,
  coverage: 1,
  dormancy: 1,
  enabler: false,
  basis: "instant",
  period: "automatic",
  frequency_unit: "per-hour",
  time: "the mission time",
  first_test: "one interval",
  domain: "everywhere",
};
/** The editor's own notes on a gate. */
const GATE_NOTES = new Set(["draft", "inline"]);

const labelOf = (field: string): string => String(LABELS[field] ?? field.replaceAll("_", " "));

/** Isolated, or two right-to-left texts would change places around the arrow between them. */
const quoted = (text: unknown): string => `“\u2068${text}\u2069”`;

function recordText(field: string, record: Fields, model: Model): string {
  const entries = Object.entries(record);
  if (field === "attributes") return entries.map(([key, text]) => `${key} = ${text}`).join("; ");
  if (field === "library") return `${quoted(record.name)}, revision ${record.revision}`;
  if (isExpression(record)) return formatExpression(model, record as Expression);
  const parts = entries.filter(([key]) => key !== "model" && key !== "id");
  return parts.map(([key, part]) => `${labelOf(key)} ${valueText(key, part, model)}`).join(", ");
}

function valueText(field: string, given: unknown, model: Model): string {
  const value = given ?? DEFAULTS[field];
  if (value === undefined || value === "") return "none";
  if (typeof value === "number") return formatExact(value);
  if (Array.isArray(value)) return value.map((item) => valueText(field, item, model)).join(", ") || "none";
  if (isRecord(value)) return recordText(field, value, model);
  const text = String(value);
  if (field === "logo") return `a picture of ${Math.ceil((text.length * 0.75) / 1000)} kB`;
  if (field === "component_type") return model.component_types[text]?.name ?? text;
  if (field === "type") return String(TYPES[text] ?? text);
  if (field === "layers" || field === "controls") return model.barriers[text]?.name ?? text;
  if (field === "end_state" || field === "consequence") return model.end_states[text]?.name ?? text;
  if (REFERENCES.has(field)) return nameOf(model, text);
  return field === "name" || field === "description" ? quoted(text) : text;
}

/** The items that `others` lacks. A repeat counts, since it is another vote in a voting gate. */
export function beyond<T>(items: T[], others: T[]): T[] {
  const spare = new Map<T, number>();
  for (const item of others) spare.set(item, (spare.get(item) ?? 0) + 1);
  return items.filter((item) => {
    const left = spare.get(item) ?? 0;
    spare.set(item, left - 1);
    return left <= 0;
  });
}

const OVERRIDES = new Set(["states", "failures", "parameter_values"]);

/** A line for each override of a case that differs. */
function overrideDetails(field: string, sides: Sides, older: Model, newer: Model): string[] {
  const [before, after] = [sides.before?.[field] as Fields | undefined, sides.after?.[field] as Fields | undefined];
  const text = (id: string, override: unknown, model: Model) => {
    if (override === undefined) return "as in the model";
    if (typeof override !== "boolean") return valueText("failure", override, model);
    return model.events[id]?.type === "house" ? String(override) : override ? "failed" : "working";
  };
  return changedFields({ before, after }).map((id) => {
    const collection = field === "parameter_values" ? "parameters" : "events";
    const name = (newer[collection][id] ?? older[collection][id])?.name ?? id;
    return `${name}: ${sides.before ? `${text(id, before?.[id], older)} → ` : ""}${text(id, after?.[id], newer)}`;
  });
}

export function detailsOf(change: Sides, older: Model, newer: Model): string[] {
  const { before, after } = change;
  if (!after) return before?.description ? [`was ${quoted(before.description)}`] : [];
  const fields = changedFields(change).filter((field) => !(GATE_NOTES.has(field) && "type" in after));
  if (!before) {
    const told = fields.filter((field) => field !== "name" && field !== "id");
    return told.flatMap((field) =>
      OVERRIDES.has(field)
        ? overrideDetails(field, change, older, newer)
        : `${labelOf(field)}: ${valueText(field, after[field], newer)}`,
    );
  }
  return fields.flatMap((field) => {
    const [was, is, label] = [before[field], after[field], labelOf(field)];
    if (OVERRIDES.has(field)) return overrideDetails(field, change, older, newer);
    if (UNORDERED.has(field) && Array.isArray(was) && Array.isArray(is)) {
      const [gained, lost] = [beyond(is, was), beyond(was, is)];
      const lines = [
        ...(gained.length ? [`${label} gained: ${valueText(field, gained, newer)}`] : []),
        ...(lost.length ? [`${label} lost: ${valueText(field, lost, older)}`] : []),
      ];
      return lines.length ? lines : `${label} reordered`;
    }
    if (field === "failure" && isRecord(was) && isRecord(is) && was.model === is.model) {
      return detailsOf({ before: was, after: is }, older, newer);
    }
    return `${label}: ${valueText(field, was, older)} → ${valueText(field, is, newer)}`;
  });
}
