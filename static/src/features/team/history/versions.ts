/** Which two revisions the history compares. */
import { signal } from "@preact/signals";
import { api } from "../../../api/client";
import type { Received } from "../../../api/types";
import { applyChanges, type Change, invert } from "../../../model/changes";
import { type Model, type ModelDocument, toModel } from "../../../model/types";
import { modelPath } from "../../../store/document";

export type Revision = Received<"RevisionSummary">;

export interface Span {
  before: number;
  after: number;
}

export interface Comparison extends Span {
  older: Model;
  newer: Model;
  changes: Change[];
}

export const span = signal<Span | null>(null);

/** The revisions that can be chosen: those on show in the list, and all that have a name. */
export const listed = signal<Revision[]>([]);
export const named = signal<Revision[]>([]);

/** Shows what one revision changed. The first has nothing before it, and is shown as it was. */
export function showRevision(revision: number): void {
  span.value = { before: Math.max(1, revision - 1), after: revision };
}

export async function fetchComparison({ before, after }: Span, signal: AbortSignal): Promise<Comparison> {
  const [{ document }, { changes }] = await Promise.all([
    api.get<{ document: ModelDocument }>(`${modelPath}/revisions/${after}`, { signal }),
    api.get<{ changes: Change[] }>(`${modelPath}/diff`, { query: { before, after }, signal }),
  ]);
  const newer = toModel(document);
  return { before, after, changes, newer, older: applyChanges(newer, invert(changes)) };
}
