/** The tab's one event stream: other people's edits, and news for the rest of the page. Without one, the tab polls. */
import { computed, signal } from "@preact/signals";
import { apiUrl, parseJson } from "../api/client";
import { clientId, closed, modelPath, type Role, revision, role } from "./document";
import { dirty } from "./outbox";
import { forgetNews, poll } from "./polling";
import type { Revision } from "./replica";
import { mayStream, shareStreams } from "./stream-turns";
import { fetchModel, flush, reachable, receive } from "./sync";

/** "open" fires on every connection, after which anything but edits may have been missed. */
const NEWS = [
  "open",
  "heartbeat",
  "edit",
  "reload",
  "values",
  "changed-values",
  "presence",
  "comments",
  "analyses",
  "reviews",
  "role",
  "closed",
] as const;
const RECONNECT_MILLISECONDS = 1000;
const POLL_MILLISECONDS = 2000;
const HEARTBEAT_SECONDS = 5;
/** The server's first heartbeat comes at once. After that, two must be missed. */
const FIRST_BEAT_MILLISECONDS = 5000;
const SILENCE_MILLISECONDS = 12_000;
const LONGEST_RETRY_MILLISECONDS = 60_000;
const MOST_REFUSALS = 3;

const listeners = new EventTarget();
let source: EventSource | null = null;
let timer: number | undefined;
let beats = 0;
/** Streams in a row that fell silent, and that failed while the server answered other requests. */
let silences = 0;
let refusals = 0;

/** Something between here and the server holds the stream back, or will not carry it. */
const obstructed = signal(false);
/** The stream is open, and what the server sends on it arrives. */
export const streaming = signal(false);
/** Why the tab polls, if it does. */
export const pollingBecause = computed(() => (!mayStream.value ? "windows" : obstructed.value ? "network" : null));

/** Listens to one kind of event. Returns the function that stops listening. */
export function onStream<Data>(name: (typeof NEWS)[number], listener: (data: Data) => void): () => void {
  const handle = (event: Event) => listener((event as CustomEvent<Data>).detail);
  listeners.addEventListener(name, handle);
  return () => listeners.removeEventListener(name, handle);
}

function announce(name: string, data: unknown = {}): void {
  listeners.dispatchEvent(new CustomEvent(name, { detail: data }));
}

const isWanted = () => !document.hidden && closed.value === null;

/** Asks for the news now, without waiting for the stream. */
export const fetchNews = (): Promise<boolean> => poll(announce);

function later(action: () => void, milliseconds: number): void {
  clearTimeout(timer);
  timer = setTimeout(action, milliseconds);
}

function disconnect(): void {
  clearTimeout(timer);
  if (source) forgetNews();
  source?.close();
  source = null;
  streaming.value = false;
}

function fallBack(): void {
  disconnect();
  obstructed.value = true;
  void fetchNews();
  later(connect, Math.min(POLL_MILLISECONDS * 4 ** silences++, LONGEST_RETRY_MILLISECONDS));
}

/** An EventSource never says why it failed, so ask by an ordinary request. */
async function diagnose(): Promise<void> {
  refusals = (await fetchNews()) ? refusals + 1 : 0;
  if (refusals >= MOST_REFUSALS) fallBack();
  else connect();
}

function connect(): void {
  disconnect();
  if (!isWanted() || !mayStream.value) return;
  const query = { since: revision.value, client: clientId, values: true, heartbeat: HEARTBEAT_SECONDS };
  source = new EventSource(apiUrl(`${modelPath}/stream`, query));
  beats = 0;
  for (const name of NEWS) {
    source.addEventListener(name, ({ data }: Event & { data?: string }) => announce(name, data ? parseJson(data) : {}));
  }
  source.onerror = () => {
    disconnect();
    later(diagnose, RECONNECT_MILLISECONDS);
  };
  later(fallBack, FIRST_BEAT_MILLISECONDS);
}

function hearBeat(): void {
  later(fallBack, SILENCE_MILLISECONDS);
  // A proxy that buffers lets the first beat through if enough follows to fill its buffer, so that one proves nothing.
  if (++beats > 1) {
    obstructed.value = false;
    silences = 0;
  }
  refusals = 0;
  if (!dirty.value) reachable.value = true;
  streaming.value = !obstructed.value;
}

export function startStream(): void {
  onStream("open", () => {
    reachable.value = true;
    void flush();
  });
  onStream("heartbeat", hearBeat);
  onStream<Revision>("edit", (next) => receive(next) || connect());
  onStream("reload", () => {
    disconnect();
    fetchModel({ evenIfOlder: true }).then(connect, connect);
  });
  onStream<{ role: Role }>("role", (news) => {
    role.value = news.role;
  });
  onStream<{ reason: string }>("closed", ({ reason }) => {
    closed.value = reason;
    disconnect();
  });
  shareStreams();
  document.addEventListener("visibilitychange", connect);
  addEventListener("pagehide", disconnect);
  addEventListener("pageshow", (event) => event.persisted && connect());
  setInterval(() => pollingBecause.value && isWanted() && fetchNews(), POLL_MILLISECONDS);
  mayStream.subscribe(connect);
}
