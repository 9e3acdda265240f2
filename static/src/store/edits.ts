/** Editing the model, with undo and redo of this tab's own edits. */

import { batch, type Signal, signal } from "@preact/signals";
import { type Change, invert } from "../model/changes";
import { Draft, Refusal } from "../model/draft";
import { keepTypes } from "../model/edits/component-types";
import { adoptAverage, changedMeanings } from "../model/edits/consequences";
import { repair } from "../model/edits/repair";
import { preferMine } from "../model/merge";
import { madeUpStem } from "../model/names";
import type { Place } from "../model/places";
import { dismissTopic, toast } from "../ui/overlays/toast";
import { doc, readOnly } from "./document";
import { submit } from "./sync";
import { restartTyping, weighAgainstTyping } from "./typing";
import { openView, places, type View, view } from "./view";

interface Step {
  label: string;
  changes: Change[];
  /** Where the user was before the step, and is taken back to. */
  view: View;
  places: Place[];
}

export const undoable = signal<Step[]>([]);
export const redoable = signal<Step[]>([]);

const stepOf = (label: string, changes: Change[]): Step => ({ label, changes, view: view.value, places: places.value });

/**
 * Makes one undoable edit, from a function that fills in a draft or from ready changes. False if it was refused.
 * With `amend`, undo takes it back together with the edit before it.
 */
export function edit(label: string, work: Change[] | ((draft: Draft) => void), { amend = false } = {}): boolean {
  const draft = new Draft(doc.value);
  try {
    if (readOnly.value) throw new Refusal("You can read this model but not change it.");
    if (Array.isArray(work)) for (const change of work) draft.replay(change, preferMine);
    else work(draft);
    keepTypes(draft);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    toast(error.message, { error: true, topic: label });
    return false;
  }
  dismissTopic(label);
  for (const note of [adoptAverage(draft), changedMeanings(draft)]) if (note) toast(note, { long: true });
  const { changes, overtaken } = weighAgainstTyping(draft.changes());
  if (overtaken) toast("Someone changed this while you were typing. What you left alone stays as they made it.");
  if (!changes.length) return true;
  const last = amend ? undoable.value.at(-1) : undefined;
  batch(() => {
    undoable.value = last
      ? undoable.value.with(-1, { ...last, changes: [...last.changes, ...changes] })
      : [...undoable.value, stepOf(label, changes)];
    redoable.value = [];
    submit(label, changes);
  });
  restartTyping();
  return true;
}

/** An element that is to go may have been renumbered since it was added, which is no reason to keep it. */
function underItsPresentName(draft: Draft, change: Change): Change {
  const { collection, id, before, after } = change;
  const name = collection !== "model" && !after && draft.get(collection, id)?.name;
  return madeUpStem(name) && madeUpStem(before?.name) ? { ...change, before: { ...before, name } } : change;
}

/** Records changes that were made some other way as a step that Undo takes back. */
export function remember(label: string, changes: Change[]): void {
  if (changes.length) undoable.value = [...undoable.value, stepOf(label, changes)];
}

function reverse(verb: string, from: Signal<Step[]>, to: Signal<Step[]>): void {
  const step = from.value.at(-1);
  if (!step || readOnly.value) return;
  const draft = new Draft(doc.value);
  let overtaken = false;
  for (const change of invert(step.changes)) {
    draft.replay(underItsPresentName(draft, change), (_, theirs) => {
      overtaken = true;
      return theirs;
    });
  }
  repair(draft);
  const changes = draft.changes();
  batch(() => {
    from.value = from.value.slice(0, -1);
    if (!changes.length) return;
    to.value = [...to.value, stepOf(step.label, changes)];
    submit(`${verb}: ${step.label}`, changes);
    openView(step.view);
    places.value = step.places;
  });
  restartTyping();
  if (overtaken) toast(`Someone has since changed part of “${step.label}”. Their change is kept.`);
}

export const undo = (): void => reverse("Undo", undoable, redoable);
export const redo = (): void => reverse("Redo", redoable, undoable);

/** Takes back the last edit and forgets it, as when an element is added and at once abandoned. */
export function retract(): void {
  reverse("Undo", undoable, signal([]));
}
