/**
 * Which windows may hold a stream open. Over HTTP/1.1 a browser allows six connections to a host, for all its windows
 * together, and saving needs some. So the three that have been visible longest stream, and the others poll.
 */
import { signal } from "@preact/signals";
import { clientId } from "./document";

const MOST_STREAMS = 3;
const REMINDER_MILLISECONDS = 5000;
/** A window that crashed says no goodbye. */
const FORGOTTEN_MILLISECONDS = 3 * REMINDER_MILLISECONDS;

interface Notice {
  id: string;
  /** Since when it has been visible, or null if it is not. */
  since: number | null;
}

export const mayStream = signal(true);

export function shareStreams(): void {
  const [page] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (/^h[23]/.test(page?.nextHopProtocol ?? "")) return;
  const channel = new BroadcastChannel("treefall:streams");
  const others = new Map<string, { since: number; heardAt: number }>();
  let since: number | null = null;

  function decide(): void {
    for (const [id, { heardAt }] of others) if (Date.now() - heardAt > FORGOTTEN_MILLISECONDS) others.delete(id);
    const mine = since ?? Date.now();
    const ahead = [...others].filter(([id, other]) => other.since < mine || (other.since === mine && id < clientId));
    mayStream.value = ahead.length < MOST_STREAMS;
  }

  function announce(visible = !document.hidden): void {
    since = visible ? (since ?? Date.now()) : null;
    channel.postMessage({ id: clientId, since } satisfies Notice);
    decide();
  }

  channel.onmessage = ({ data }: MessageEvent<Notice>) => {
    const isNew = data.since !== null && !others.has(data.id);
    if (data.since === null) others.delete(data.id);
    else others.set(data.id, { since: data.since, heardAt: Date.now() });
    if (isNew && since !== null) announce();
    else decide();
  };
  document.addEventListener("visibilitychange", () => announce());
  addEventListener("pagehide", () => announce(false));
  setInterval(() => announce(), REMINDER_MILLISECONDS);
  announce();
}
