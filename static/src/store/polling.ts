/** The stream's news, fetched by ordinary requests. */
import { ApiError, api } from "../api/client";
import type { Received } from "../api/types";
import { equal } from "../model/changes";
import { clientId, closed, modelPath, revision, role } from "./document";
import type { Revision } from "./replica";
import { endsAccess, fetchModel, reachable, receive } from "./sync";

type News = Omit<Received<"News">, "edits"> & { edits: Revision[] | null };
type Announce = (name: string, data?: unknown) => void;

const PATIENCE_MILLISECONDS = 30_000;
let last: News | null = null;
let underWay = false;

/** The next poll starts afresh, as a new connection would. */
export function forgetNews(): void {
  last = null;
}

async function takeIn(news: News, asked: number, announce: Announce): Promise<void> {
  role.value = news.role;
  if (news.edits) for (const edit of news.edits) receive(edit);
  else await fetchModel({ evenIfOlder: news.revision < asked });
  if (!last) announce("open");
  for (const [list, count] of Object.entries(news.changes)) if (last && last.changes[list] !== count) announce(list);
  if (!equal(news.people, last?.people)) announce("presence", { people: news.people });
  last = news;
}

/** Resolves to whether the server answered. */
export async function poll(announce: Announce): Promise<boolean> {
  if (underWay) return false;
  underWay = true;
  try {
    const query = { since: revision.value, client: clientId };
    const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS);
    await takeIn(await api.get<News>(`${modelPath}/news`, { query, signal }), query.since, announce);
    return true;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (endsAccess(error)) closed.value = error.message;
    else reachable.value = false;
    forgetNews();
    return false;
  } finally {
    underWay = false;
  }
}
