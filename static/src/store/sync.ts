/** Sends the outbox, one edit at a time and in order, and takes in everyone's revisions. */
import { batch, computed, effect, signal } from "@preact/signals";
import { ApiError, api } from "../api/client";
import type { Change } from "../model/changes";
import { randomId } from "../model/draft";
import type { ModelDocument } from "../model/types";
import { afterPaint } from "../ui/after-paint";
import { toast } from "../ui/overlays/toast";
import { clientId, closed, doc, modelPath, type Role, readOnly, revision, role, show } from "./document";
import { renumbering } from "./namesakes";
import { atRisk, dirty, openOutbox, outbox, type PendingEdit, post, withdraw } from "./outbox";
import { advance, type Revision, refresh, reset } from "./replica";

export interface Conflict {
  edit: PendingEdit;
  message: string;
  /** Who made the other change, where the server knows. */
  authors: string[];
}

/** Sending waits until the user has settled this. */
export const conflict = signal<Conflict | null>(null);
export const reachable = signal(true);
/** An edit that a proxy refused as too large. It is kept, and sending waits until the user retries or discards it. */
export const oversized = signal<PendingEdit | null>(null);

export const endsAccess = (error: ApiError): boolean => [401, 403, 404].includes(error.status);

export const saveState = computed(() => {
  if (conflict.value) return "conflict";
  if (readOnly.value) return dirty.value ? "blocked" : "read-only";
  if (oversized.value) return "oversized";
  if (!reachable.value) return "offline";
  return dirty.value ? "saving" : "saved";
});

const RETRY_MILLISECONDS = 1000;
/** A connection can die without a word. Sending an edit again is harmless. */
const PATIENCE_MILLISECONDS = 120_000;
let sending = false;
let retry: number | undefined;

/** A reply that a later revision has overtaken is ignored, unless the server itself may have gone back. */
export async function fetchModel({ evenIfOlder = false } = {}): Promise<void> {
  const stored = await api.get<{ revision: number; role: Role; document: ModelDocument }>(modelPath);
  role.value = stored.role;
  if (evenIfOlder || stored.revision >= revision.value) reset(stored.document, stored.revision);
}

/** Takes a revision from the stream or from a reply. False if others before it are still missing. */
export function receive(next: Revision): boolean {
  if (next.revision === revision.value + 1) advance(next);
  return next.revision <= revision.value;
}

/** Resolves once this revision has arrived, which the stream usually sees to within moments. */
async function catchUp(next: Revision): Promise<void> {
  for (let waits = 0; waits < 10 && !document.hidden && !receive(next); waits++) {
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  if (!receive(next)) await fetchModel();
}

function drop(edit: PendingEdit): void {
  batch(() => {
    withdraw(edit.id);
    refresh(edit.changes);
  });
}

async function send(edit: PendingEdit): Promise<void> {
  const { id, label, changes, client } = edit;
  try {
    const body = { id, label: [...label].slice(0, 100).join(""), changes, revision: edit.revision, client };
    const made = await api.post<Revision>(`${modelPath}/edits`, body, {
      signal: AbortSignal.timeout(PATIENCE_MILLISECONDS),
    });
    await catchUp(made);
    drop(edit);
    const renamed = made.revision > edit.revision + 1 ? renumbering(doc.value, made.changes) : [];
    if (renamed.length) submit("Renumber", renamed);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (error.status === 409) {
      await fetchModel();
      const authors = error.conflicts.flatMap(({ author }) => (author ? [author.name || author.username] : []));
      conflict.value = { edit, message: error.message, authors: [...new Set(authors)] };
    } else if (error.status === 422 || error.status === 413) {
      drop(edit);
      toast(`“${label}” was not saved. ${error.message}`, { error: true });
    } else if (error.code === "proxy-limit") oversized.value = edit;
    else if (endsAccess(error)) closed.value = error.message;
    else throw error;
  }
}

const maySend = () => !conflict.value && !oversized.value && !readOnly.value;

export function settleOversized(choice: "retry" | "discard"): void {
  if (choice === "discard" && oversized.value) drop(oversized.value);
  oversized.value = null;
  void flush();
}

export async function flush(): Promise<void> {
  if (sending) return;
  sending = true;
  clearTimeout(retry);
  try {
    for (let edit = outbox.value[0]; edit && maySend(); edit = outbox.value[0]) {
      await send(edit);
      reachable.value = true;
    }
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    reachable.value = false;
    retry = setTimeout(flush, RETRY_MILLISECONDS);
  } finally {
    sending = false;
  }
}

/** Shows changes at once and queues them for the server. Sending waits, so as not to hold up the frame. */
export function submit(label: string, changes: Change[]): void {
  const time = Math.max(Date.now(), (outbox.value.at(-1)?.time ?? 0) + 1);
  batch(() => {
    post({ id: randomId(), label, changes, client: clientId, revision: revision.value, time });
    show(changes);
  });
  void afterPaint().then(flush);
}

/** Resolves when the server has every edit made so far. Rejects if they cannot be sent now. */
export function saved(): Promise<void> {
  return new Promise((resolve, reject) => {
    const stop = effect(() => {
      if (dirty.value && saveState.value === "saving") return;
      if (dirty.value) reject(new Error("Your latest edits have not reached the server yet."));
      else resolve();
      queueMicrotask(() => stop());
    });
  });
}

export async function openModel(username: string): Promise<void> {
  openOutbox(username);
  await fetchModel();
  addEventListener("beforeunload", (event) => {
    // Leaving a field commits what is half typed in it.
    (document.activeElement as HTMLElement | null)?.blur();
    void flush();
    if (atRisk.value) event.preventDefault();
  });
  readOnly.subscribe(() => void flush());
}
