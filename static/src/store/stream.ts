/** The tab's one event stream: other people's edits, and news for the rest of the page. */
import { ApiError, api, apiUrl } from "../api/client";
import { clientId, closed, modelPath, type Role, revision, role } from "./document";
import type { Revision } from "./replica";
import { fetchModel, flush, reachable, receive } from "./sync";

/** "open" fires on every connection, after which anything but edits may have been missed. */
const NEWS = ["open", "edit", "reload", "presence", "comments", "analyses", "reviews", "role", "closed"] as const;
const RECONNECT_MILLISECONDS = 1000;

const listeners = new EventTarget();
let source: EventSource | null = null;
let timer: number | undefined;

/** Listens to one kind of event. Returns the function that stops listening. */
export function onStream<Data>(name: (typeof NEWS)[number], listener: (data: Data) => void): () => void {
  const handle = (event: Event) => listener((event as CustomEvent<Data>).detail);
  listeners.addEventListener(name, handle);
  return () => listeners.removeEventListener(name, handle);
}

function disconnect(): void {
  clearTimeout(timer);
  source?.close();
  source = null;
}

/** An EventSource never says why it failed, so ask by an ordinary request. */
async function diagnose(): Promise<void> {
  try {
    await api.get(`${modelPath}/analyses`, { query: { limit: 1 } });
  } catch (error) {
    if (error instanceof ApiError && [401, 403, 404].includes(error.status)) closed.value = error.message;
    else reachable.value = false;
  }
}

function connect(): void {
  disconnect();
  // A browser allows only six connections to a host, so hidden tabs give theirs up.
  if (document.hidden || closed.value !== null) return;
  source = new EventSource(apiUrl(`${modelPath}/stream`, { since: revision.value, client: clientId }));
  for (const name of NEWS) {
    source.addEventListener(name, ({ data }: Event & { data?: string }) => {
      listeners.dispatchEvent(new CustomEvent(name, { detail: data ? JSON.parse(data) : {} }));
    });
  }
  source.onerror = () => {
    disconnect();
    timer = setTimeout(() => diagnose().then(connect), RECONNECT_MILLISECONDS);
  };
}

export function startStream(): void {
  onStream("open", () => {
    reachable.value = true;
    void flush();
  });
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
  document.addEventListener("visibilitychange", connect);
  addEventListener("pagehide", disconnect);
  addEventListener("pageshow", (event) => event.persisted && connect());
  connect();
}
