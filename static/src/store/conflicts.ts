/** Settling an edit that the server could not merge with someone else's. */
import { batch } from "@preact/signals";
import { applyChanges, equal, subjectOf } from "../model/changes";
import { Draft, randomId } from "../model/draft";
import { repair } from "../model/edits/repair";
import { preferMine, preferTheirs } from "../model/merge";
import { clientId, revision } from "./document";
import { remember } from "./edits";
import { type PendingEdit, post, withdraw } from "./outbox";
import { draftOnServerCopy, recallDeleted, recallParents, refresh } from "./replica";
import { conflict, flush } from "./sync";
import { restartTyping } from "./typing";

export type Side = "mine" | "theirs";

/** Their fields qualify each other, so two people's halves would make something that neither meant. */
const INDIVISIBLE = new Set(["ccf_groups", "dependencies", "event_trees"]);

/** What the edit does to the server's copy if one side prevails. What does not clash is kept from both. */
export function outcome(edit: PendingEdit, side: Side): Draft {
  const draft = draftOnServerCopy();
  const arbiter = side === "mine" ? preferMine : preferTheirs;
  for (const change of edit.changes) {
    const theirs = subjectOf(draft.base, change);
    if (!INDIVISIBLE.has(change.collection) || equal(theirs, change.before)) draft.replay(change, arbiter);
    else if (side === "mine") draft.replay({ ...change, before: theirs }, arbiter);
  }
  if (side === "mine") relink(draft);
  repair(draft, side === "mine" ? recallDeleted : undefined);
  return draft;
}

/** An element that they deleted, and I changed, comes back to the gates that had it. */
function relink(draft: Draft): void {
  for (const { collection, id, before, after } of draft.changes()) {
    if (before || !after || (collection !== "gates" && collection !== "events")) continue;
    for (const parent of recallParents(id)) {
      const inputs = draft.get("gates", parent)?.inputs ?? [];
      if (draft.get("gates", parent) && !inputs.includes(id)) draft.patch("gates", parent, { inputs: [...inputs, id] });
    }
  }
}

export function settle(edit: PendingEdit, side: Side): void {
  const chosen = outcome(edit, side);
  const changes = chosen.changes();
  // The choice is an undoable step from the other outcome to this one, so neither side's work is out of reach.
  const other = outcome(edit, side === "mine" ? "theirs" : "mine");
  const choice = new Draft(applyChanges(other.base, other.changes()));
  for (const subject of [...changes, ...other.changes()]) choice.adopt(chosen, subject);
  batch(() => {
    remember(`Keep ${side}`, choice.changes());
    withdraw(edit.id);
    if (changes.length) post({ ...edit, id: randomId(), client: clientId, changes, revision: revision.value });
    refresh([...edit.changes, ...changes]);
    conflict.value = null;
  });
  restartTyping();
  void flush();
}
