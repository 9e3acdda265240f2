/** Edits that the server has not yet acknowledged. They are kept in the browser, so a reload loses none. */
import { computed, signal } from "@preact/signals";
import type { Change } from "../model/changes";
import { modelId } from "./document";

export interface PendingEdit {
  id: string;
  label: string;
  changes: Change[];
  /** The tab that made it, and the revision that it was made on. */
  client: string;
  revision: number;
  /** Orders the edits, across tabs too. */
  time: number;
}

export const outbox = signal<PendingEdit[]>([]);
export const dirty = computed(() => outbox.value.length > 0);

const unstored = signal<string[]>([]);
/** Some waiting edit did not fit the browser's storage, so closing the page would lose it. */
export const atRisk = computed(() => outbox.value.some((edit) => unstored.value.includes(edit.id)));

// One key for each edit, so that two tabs never overwrite each other's. The server ignores an edit that it has had.
let prefix = "";

export function openOutbox(username: string): void {
  prefix = `treefall:outbox:${modelId}:${username}:`;
  outbox.value = Object.keys(localStorage)
    .filter((key) => key.startsWith(prefix))
    .map((key): PendingEdit => JSON.parse(localStorage.getItem(key) ?? ""))
    .sort((a, b) => a.time - b.time);
}

export function post(edit: PendingEdit): void {
  try {
    localStorage.setItem(prefix + edit.id, JSON.stringify(edit));
  } catch {
    unstored.value = [...unstored.value, edit.id];
  }
  outbox.value = [...outbox.value, edit].sort((a, b) => a.time - b.time);
}

export function withdraw(id: string): void {
  localStorage.removeItem(prefix + id);
  outbox.value = outbox.value.filter((edit) => edit.id !== id);
}
