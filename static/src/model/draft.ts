import { type Change, changedFields, compact, equal, type Fields, settingsOf } from "./changes";
import { parentsOf } from "./graph";
import { type Arbiter, merge } from "./merge";
import { freshName, idOf } from "./names";
import { type Collection, type Elements, type Gate, type Model, NOUNS, type Settings } from "./types";

/** An edit that cannot be made. Its message is shown to the user. */
export class Refusal extends Error {}

export function randomId(prefix = "x"): string {
  const digits = crypto.getRandomValues(new Uint32Array(2));
  return prefix + Array.from(digits, (part) => part.toString(36).padStart(7, "0")).join("");
}

function withDraftFlag(gate: Gate): Gate {
  const voting = gate.type === "atleast";
  return { ...gate, k: voting ? gate.k : null, draft: voting && (gate.k ?? 0) > (gate.inputs?.length ?? 0) };
}

/** An edit in the making. It reads through to the model, and yields only what really changed. */
export class Draft {
  private readonly written = new Map<Collection, Map<string, Fields | null>>();
  private settings: Fields | null = null;
  private readonly names = new Set<string>();
  private readonly lastNumbers = new Map<string, number>();

  constructor(readonly base: Model) {}

  get<Name extends Collection>(collection: Name, id: string): Elements[Name] | undefined {
    const written = this.written.get(collection);
    return ((written?.has(id) ? written.get(id) : this.base[collection][id]) ?? undefined) as
      | Elements[Name]
      | undefined;
  }

  *entries<Name extends Collection>(collection: Name): Generator<[string, Elements[Name]]> {
    const added = [...(this.written.get(collection)?.keys() ?? [])].filter((id) => !this.base[collection][id]);
    for (const id of Object.keys(this.base[collection]).concat(added)) {
      const element = this.get(collection, id);
      if (element) yield [id, element];
    }
  }

  /** The ids of the elements that this draft has put or removed. */
  touched(collection: Collection): string[] {
    return [...(this.written.get(collection)?.keys() ?? [])];
  }

  /** Every gate that has one of these as an input, among a few others, without going through the whole model. */
  possibleParents(ids: Iterable<string>): Set<string> {
    return new Set([...this.touched("gates"), ...[...ids].flatMap((id) => parentsOf(this.base, id))]);
  }

  /** Whether a gate or event has this name, in the model or in this draft. */
  nameTaken(name: string): boolean {
    return this.names.has(name) || idOf(this.base, name) !== undefined;
  }

  /** A free name for a gate or event, such as B7 from the stem B. None is given out twice. */
  freshName(stem: string): string {
    const name = freshName(stem, (other) => this.nameTaken(other), this.lastNumbers.get(stem));
    this.names.add(name);
    this.lastNumbers.set(stem, Number(name.slice(stem.length)));
    return name;
  }

  put<Name extends Collection>(collection: Name, id: string, element: Elements[Name]): void {
    if (collection === "gates" || collection === "events") this.names.add(element.name);
    this.write(collection, id, compact(collection === "gates" ? withDraftFlag(element as Gate) : element));
  }

  /** Adds an element under a new id, which is returned. */
  add<Name extends Collection>(collection: Name, element: Elements[Name]): string {
    const id = randomId(collection[0]);
    this.put(collection, id, element);
    return id;
  }

  patch<Name extends Collection>(collection: Name, id: string, fields: Partial<Elements[Name]>): void {
    const element = this.get(collection, id);
    if (!element) throw new Refusal(`That ${NOUNS[collection]} has been deleted.`);
    this.put(collection, id, { ...element, ...fields });
  }

  /** Takes an element out and leaves the references to it. `deleteElements` cleans those too. */
  remove(collection: Collection, id: string): void {
    this.write(collection, id, null);
  }

  patchModel(fields: Partial<Settings>): void {
    this.settings = compact({ ...(this.settings ?? settingsOf(this.base)), ...fields });
  }

  /** Makes a change that was worked out against another state of the model. */
  replay({ collection, id, before, after }: Change, arbiter: Arbiter): void {
    if (collection === "model") {
      this.settings = merge(
        collection,
        before ?? {},
        after ?? {},
        this.settings ?? settingsOf(this.base),
        arbiter,
      ) as Fields;
      return;
    }
    const merged = merge(collection, compact(before), compact(after), this.get(collection, id), arbiter);
    if (merged) this.put(collection, id, merged as Elements[Collection]);
    else this.remove(collection, id);
  }

  /** Makes one element, or the model's own fields, as they are in another draft. */
  adopt(other: Draft, { collection, id }: Change): void {
    if (collection === "model") this.settings = other.settings ?? settingsOf(other.base);
    else this.write(collection, id, other.get(collection, id) ?? null);
  }

  changes(): Change[] {
    const changes: Change[] = [];
    for (const [collection, written] of this.written) {
      for (const [id, after] of written) {
        const before = (this.base[collection][id] as Fields | undefined) ?? null;
        if (!equal(before, after)) changes.push({ collection, id, before, after });
      }
    }
    const [before, after] = [settingsOf(this.base), this.settings];
    const keys = after ? changedFields({ before, after }) : [];
    const only = (fields: Fields | null) =>
      Object.fromEntries(Object.entries(fields ?? {}).filter(([key]) => keys.includes(key)));
    if (keys.length) changes.push({ collection: "model", id: "model", before: only(before), after: only(after) });
    return changes;
  }

  private write(collection: Collection, id: string, element: object | null): void {
    const written = this.written.get(collection) ?? new Map();
    this.written.set(collection, written.set(id, element));
  }
}
