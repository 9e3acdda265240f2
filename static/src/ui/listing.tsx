/** The API's paged lists. */
import { useSignal } from "@preact/signals";
import { ChevronLeft, ChevronRight } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { ApiError, api, messageOf, type RequestOptions } from "../api/client";
import { Button, IconButton } from "./button";
import { Notice } from "./feedback";
import { formatCount } from "./format";
import { toastError } from "./overlays/toast";

const SIGNED_OUT = "You have been signed out.";

export interface Page<T> {
  items: T[];
  total: number;
  offset: number;
  limit: number;
}

export async function fetchAll<T>(path: string, query: RequestOptions["query"] = {}): Promise<T[]> {
  const items: T[] = [];
  for (;;) {
    const page = await api.get<Page<T>>(path, { query: { ...query, offset: items.length, limit: 1000 } });
    items.push(...page.items);
    if (items.length >= page.total || !page.items.length) return items;
  }
}

export interface Listing<T> {
  /** Null until the first answer; after that the old page stays on show while the next one loads. */
  page: Page<T> | null;
  error: string | null;
  load: (offset?: number) => Promise<void>;
  /** Waits for a change to the list, says if it failed, and reads the list again. */
  after: (change: Promise<unknown>) => Promise<void>;
}

export function useListing<T>(path: string, query: RequestOptions["query"] = {}, limit = 50): Listing<T> {
  const page = useSignal<Page<T> | null>(null);
  const error = useSignal<string | null>(null);
  const latest = useRef({ path, query, turn: 0 });
  Object.assign(latest.current, { path, query });

  const load = async (offset = page.peek()?.offset ?? 0): Promise<void> => {
    const asked = latest.current;
    const turn = ++asked.turn;
    try {
      const answer = await api.get<Page<T>>(asked.path, { query: { ...asked.query, offset, limit } });
      if (turn !== asked.turn) return;
      if (!answer.items.length && offset > 0) return load(Math.max(0, offset - limit));
      page.value = answer;
      error.value = null;
    } catch (fault) {
      const signedOut = fault instanceof ApiError && fault.status === 401;
      if (turn === asked.turn) error.value = signedOut ? SIGNED_OUT : messageOf(fault);
    }
  };
  useEffect(() => void load(0), [path, JSON.stringify(query)]);
  const after = (change: Promise<unknown>) => change.catch(toastError).then(() => load());
  return { page: page.value, error: error.value, load, after };
}

/** What goes under a list: why it could not be read, or the way to its other pages. */
export function ListingFooter({ listing: { page, error, load } }: { listing: Listing<unknown> }) {
  if (error) {
    return (
      <Notice tone="danger">
        <div class="row">
          <span class="grow">{error}</span>
          <Button small onClick={() => (error === SIGNED_OUT ? location.reload() : load())}>
            {error === SIGNED_OUT ? "Sign in" : "Try again"}
          </Button>
        </div>
      </Notice>
    );
  }
  if (!page || page.total <= page.limit) return null;
  const { offset, limit, total } = page;
  const end = offset + page.items.length;
  return (
    <div class="row">
      <span class="grow" />
      <span class="muted number">
        {formatCount(offset + 1)}–{formatCount(end)} of {formatCount(total)}
      </span>
      <IconButton
        small
        icon={ChevronLeft}
        label="Previous page"
        disabled={!offset}
        onClick={() => load(offset - limit)}
      />
      <IconButton small icon={ChevronRight} label="Next page" disabled={end >= total} onClick={() => load(end)} />
    </div>
  );
}
