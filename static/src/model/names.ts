/** Finding gates and events by name, and making up new names. */
import { remembered } from "./graph";
import type { Gate, Model, ModelEvent } from "./types";

type Named = Record<string, { name: string; description?: string }>;

export const nameIndex = remembered((elements: Named) => {
  const ids = new Map<string, string>();
  for (const id in elements) ids.set(elements[id]?.name ?? "", id);
  return ids;
});

/** The id of the gate or event of this name. Results call elements by name; everything else by id. */
export const idOf = (model: Model, name: string): string | undefined =>
  nameIndex(model.events).get(name) ?? nameIndex(model.gates).get(name);

/** The first of `${stem}1`, `${stem}2`, ... that is free. */
export function freshName(stem: string, taken: (name: string) => boolean, from = 1): string {
  let number = from;
  while (taken(stem + number)) number++;
  return stem + number;
}

/** The B of B7, for a name of the kind that the editor makes up. */
export const madeUpStem = (name: unknown): string | undefined => /^(B|G|NOT)\d+$/.exec(String(name))?.[1];

/** Hands out names for the new gates and events of one edit. */
export function namer(model: Model): (stem: string) => string {
  const given = new Set<string>();
  const last = new Map<string, number>();
  return (stem) => {
    const name = freshName(stem, (other) => given.has(other) || idOf(model, other) !== undefined, last.get(stem));
    given.add(name);
    last.set(stem, Number(name.slice(stem.length)));
    return name;
  };
}

/** B2 before B10. */
export const compareNames = new Intl.Collator("en", { numeric: true }).compare;

const searchIndex = remembered((elements: Named) =>
  Object.entries(elements).map(([id, { name, description = "" }]) => ({
    id,
    name: name.toLowerCase(),
    text: `${name} ${description}`.toLowerCase(),
  })),
);

/** Ids whose name or description holds every word: the exact name first, then names that start so, then the rest. */
export function search(collections: Named[], query: string, limit: number, accept?: (id: string) => boolean): string[] {
  const phrase = query.trim().toLowerCase();
  const words = phrase.split(/\s+/);
  const ranks: string[][] = [[], [], []];
  for (const elements of collections) {
    for (const { id, name, text } of searchIndex(elements)) {
      if (!words.every((word) => text.includes(word))) continue;
      const rank = ranks[name === phrase ? 0 : name.startsWith(phrase) ? 1 : 2];
      if (rank && rank.length < limit && (!accept || accept(id))) rank.push(id);
    }
  }
  return ranks.flat().slice(0, limit);
}

/** A gate or event as one line of text. */
export const caption = ({ name, description }: Gate | ModelEvent): string =>
  description ? `${name}: ${description}` : name;
