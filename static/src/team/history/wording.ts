/** The difference between two versions of an element, in words. */
import { type Change, changedFields, equal, type Fields, isRecord } from "../../model/changes";
import { COLLECTIONS, DEFAULT_MISSION_TIME, EVENT_TYPES, GATE_TYPES, type Model, NOUNS } from "../../model/types";
import { formatExact } from "../../ui/format";

export type Fate = "added" | "changed" | "deleted";

export const fateOf = ({ before, after }: Pick<Change, "before" | "after">): Fate =>
  before && after ? "changed" : after ? "added" : "deleted";

export const nounOf = ({ collection }: Change): string => (collection === "model" ? "model" : NOUNS[collection]);

/** Fields that hold ids, which people know only by name. */
const REFERENCES = new Set(
  "inputs top members events source target parameter gate centre end_state element transfer".split(" "),
);
const UNORDERED = new Set(["inputs", "members", "source", "susceptibilities", "domain", "recovery_patterns"]);
const LABELS: Fields = { failure: "failure data", hep_floor: "HEP floor", cutoff: "cut-off", joint: "joint HEP" };
const TYPES: Fields = { ...GATE_TYPES, ...EVENT_TYPES };
const DEFAULTS: Fields = { type: "basic", mission_time: DEFAULT_MISSION_TIME, state: false, recovery: false };
/** The editor's own notes on a gate. */
const UNSPOKEN = new Set(["draft", "inline"]);

const labelOf = (field: string): string => String(LABELS[field] ?? field.replaceAll("_", " "));

/** Isolated, or two right-to-left texts would change places around the arrow between them. */
const quoted = (text: unknown): string => `“\u2068${text}\u2069”`;

function valueText(field: string, given: unknown, model: Model): string {
  const value = given ?? DEFAULTS[field];
  if (value === undefined || value === "") return "none";
  if (typeof value === "number") return formatExact(value);
  if (Array.isArray(value)) return value.map((item) => valueText(field, item, model)).join(", ") || "none";
  if (isRecord(value)) {
    if (field === "attributes")
      return Object.entries(value)
        .map(([key, text]) => `${key} = ${text}`)
        .join("; ");
    if ("unit" in value) return `${valueText("", value.value, model)} ${String(value.unit).replace("-", " ")}`;
    if ("operation" in value)
      return `${value.operation}(${value.arguments ? valueText("", value.arguments, model) : ""})`;
    const parts = Object.entries(value).filter(([key]) => key !== "model" && key !== "id");
    return parts.map(([key, part]) => `${labelOf(key)} ${valueText(key, part, model)}`).join(", ") || "none";
  }
  const text = String(value);
  if (field === "type") return String(TYPES[text] ?? text);
  if (REFERENCES.has(field)) return COLLECTIONS.map((name) => model[name][text]?.name).find(Boolean) ?? text;
  return field === "name" || field === "description" ? quoted(text) : text;
}

type Part = Fields & { id: string; name: string };

/** An event tree's barriers and sequences are elements within an element. */
export function partChanges(before: unknown, after: unknown) {
  const [old, now] = [before, after].map((parts) => new Map(((parts ?? []) as Part[]).map((part) => [part.id, part])));
  return [...new Set([...(now?.keys() ?? []), ...(old?.keys() ?? [])])]
    .map((id) => ({ id, before: old?.get(id), after: now?.get(id) }))
    .filter((part) => !equal(part.before, part.after));
}

export function detailsOf(change: Pick<Change, "before" | "after">, older: Model, newer: Model): string[] {
  if (!change.after) return change.before?.description ? [`was ${quoted(change.before.description)}`] : [];
  const fields = changedFields(change).filter((field) => !UNSPOKEN.has(field));
  if (!change.before) {
    const told = fields.filter((field) => !["name", "root", "barriers", "sequences"].includes(field));
    return told.map((field) => `${labelOf(field)}: ${valueText(field, change.after?.[field], newer)}`);
  }
  return fields.flatMap((field) => {
    const [was, is] = [change.before?.[field], change.after?.[field]];
    const label = labelOf(field);
    if (field === "root") return "its paths changed";
    if (field === "barriers" || field === "sequences") {
      const lines = partChanges(was, is).map((part) => {
        const subject = `${field.slice(0, -1)} ${(part.after ?? part.before)?.name}`;
        const fate = fateOf(part);
        return fate === "changed" ? `${subject}, ${detailsOf(part, older, newer).join("; ")}` : `${subject} ${fate}`;
      });
      return lines.length ? lines : `${label} reordered`;
    }
    if (UNORDERED.has(field) && Array.isArray(was) && Array.isArray(is)) {
      const [old, now] = [new Set(was), new Set(is)];
      const [gained, lost] = [is.filter((item) => !old.has(item)), was.filter((item) => !now.has(item))];
      const lines = [
        ...(gained.length ? [`${label} gained: ${valueText(field, gained, newer)}`] : []),
        ...(lost.length ? [`${label} lost: ${valueText(field, lost, older)}`] : []),
      ];
      if (lines.length || was.length === is.length) return lines.length ? lines : `${label} reordered`;
    }
    if (field === "failure" && isRecord(was) && isRecord(is) && was.model === is.model) {
      return detailsOf({ before: was, after: is }, older, newer);
    }
    return `${label}: ${valueText(field, was, older)} → ${valueText(field, is, newer)}`;
  });
}
