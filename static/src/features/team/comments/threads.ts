/** The open model's comments, kept up to date by the stream. */
import { computed, signal } from "@preact/signals";
import { api } from "../../../api/client";
import type { Received } from "../../../api/types";
import { modelPath } from "../../../store/document";
import { onStream } from "../../../store/stream";
import { fetchAll } from "../../../ui/listing";
import { isMember } from "../../../workbench/people/membership";
import { locateAll } from "../locate";

/** `keys` are those of the places where it shows. */
export type Thread = Received<"Thread"> & { keys: ReadonlySet<string> };
export type Comment = Received<"Reply">;

const PATH = `${modelPath}/comments`;

export const threads = signal<Thread[]>([]);
export const openThreads = computed(() => (isMember.value ? threads.value.filter((thread) => !thread.resolved) : []));

let turn = 0;

function withKeys(thread: Received<"Thread">): Thread {
  const { element } = thread;
  return { ...thread, keys: new Set(element ? [element, ...locateAll(element).map(({ key }) => key)] : []) };
}

async function load(): Promise<void> {
  if (!isMember.value) return;
  const mine = ++turn;
  // A failure means that the stream is down too, and its return loads these again.
  const found = await fetchAll<Received<"Thread">>(PATH).catch(() => null);
  if (found && mine === turn) threads.value = found.map(withKeys);
}

export function followComments(): void {
  isMember.subscribe(() => void load());
  onStream("open", load);
  onStream("comments", load);
}

export const addComment = (element: string | null, text: string) => api.post(PATH, { element, text }).then(load);
export const reply = ({ id }: Thread, text: string) => api.post(`${PATH}/${id}/replies`, { text }).then(load);
export const setResolved = ({ id }: Thread, resolved: boolean) => api.patch(`${PATH}/${id}`, { resolved }).then(load);
export const deleteComment = ({ id }: Comment) => api.delete(`${PATH}/${id}`).then(load);
