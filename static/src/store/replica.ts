/** The server's copy of the model, and how what is on show follows from it and the outbox. */
import { batch } from "@preact/signals";
import { applyInPlace, type Change, type Fields } from "../model/changes";
import { Draft } from "../model/draft";
import type { Recall } from "../model/edits/repair";
import { elementOf } from "../model/graph";
import { preferMine } from "../model/merge";
import { COLLECTIONS, type Gate, type Model, type ModelDocument, toModel } from "../model/types";
import { doc, logicVersion, revision, show } from "./document";
import { outbox, withdraw } from "./outbox";

export interface Revision {
  revision: number;
  edit: string | null;
  changes: Change[];
}

/** Changed in place, so it is never handed to anything that remembers answers by identity. */
let confirmed = toModel({ name: "" });
const deleted = new Map<string, object>();

export const draftOnServerCopy = (): Draft => new Draft(toModel(confirmed));
export const recallDeleted: Recall = (collection, id) => deleted.get(`${collection}/${id}`);

const formerParents = new Map<string, string[]>();
export const recallParents = (id: string): string[] => formerParents.get(id) ?? [];

function rememberLinks(gate: string, before: Fields | null | undefined): void {
  for (const input of (before as Gate | null)?.inputs ?? []) {
    if (!elementOf(confirmed, input)) formerParents.set(input, [...recallParents(input), gate]);
  }
}

/** Shows these elements afresh: as the server has them, with the outbox replayed on top. */
export function refresh(subjects: Change[]): void {
  const pending = new Draft(confirmed);
  for (const edit of outbox.value) for (const change of edit.changes) pending.replay(change, preferMine);
  const shown = new Draft(doc.value);
  for (const subject of [...subjects, ...pending.changes()]) shown.adopt(pending, subject);
  show(shown.changes());
}

/** Takes in the next revision, whoever made it. */
export function advance(next: Revision): void {
  const own = outbox.value.find((edit) => edit.id === next.edit);
  batch(() => {
    for (const change of next.changes) {
      if (!change.after && change.before) deleted.set(`${change.collection}/${change.id}`, change.before);
      applyInPlace(confirmed, change);
    }
    for (const change of next.changes) rememberLinks(change.id, change.before);
    revision.value = next.revision;
    if (own) withdraw(own.id);
    refresh([...next.changes, ...(own?.changes ?? [])]);
  });
}

function rememberDeleted(old: Model): void {
  for (const collection of COLLECTIONS) {
    for (const [id, element] of Object.entries(old[collection])) {
      if (!confirmed[collection][id]) deleted.set(`${collection}/${id}`, element);
      if (collection === "gates") rememberLinks(id, element);
    }
  }
}

/** Starts again from a whole document. */
export function reset(document: ModelDocument, at: number): void {
  const old = confirmed;
  confirmed = toModel(document);
  rememberDeleted(old);
  batch(() => {
    doc.value = toModel(document);
    revision.value = at;
    logicVersion.value++;
    refresh([]);
  });
}
