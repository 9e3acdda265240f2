import { signal } from "@preact/signals";
import { api, messageOf } from "../../api/client";
import type { Received } from "../../api/types";
import { failurePaths } from "../../model/failure-paths";
import { idOf } from "../../model/names";
import { doc } from "../../store/document";
import { litEvents, openView, type View, view } from "../../store/view";
import { idsOf } from "../../workbench/analyses/lighting";
import type { CutSet, Finished } from "../../workbench/results/types";

export const EXPLANATION = "explanation";

export interface Explained {
  analysis: Finished;
  cutSet: CutSet;
  measure: string;
  /** Whose cut set it is, in a sequences analysis. */
  subject?: { sequence: string } | { end_state: string };
}

/** The last one stays on show until the next is in, so that running through the list does not flicker. */
export const explained = signal<(Explained & { answer?: Received<"Explanation">; error?: string }) | null>(null);
export const waiting = signal(false);
export const cameFrom = signal<View | null>(null);

export const isExplaining = (): boolean => view.value.kind === EXPLANATION;

/** With more boxes than this unfolded, the whole tree cannot show a cut set's path at a readable size. */
const MOST_BOXES = 24;

export function hasLongPath({ events }: CutSet, top: string): boolean {
  const [model, gate] = [doc.value, idOf(doc.value, top)];
  const path = gate ? failurePaths(model, gate, new Set(idsOf(events))).shortest : [];
  return [...path].flatMap((id) => model.gates[id]?.inputs ?? []).length > MOST_BOXES;
}

let latest: Explained | null = null;

export async function explain(wanted: Explained): Promise<void> {
  if (!isExplaining()) [cameFrom.value, explained.value, litEvents.value] = [view.value, null, null];
  [latest, waiting.value] = [wanted, true];
  openView({ kind: EXPLANATION });
  const query = { event: wanted.cutSet.events, ...wanted.subject };
  const outcome = await api.get<Received<"Explanation">>(`/analyses/${wanted.analysis.id}/explanation`, { query }).then(
    (answer) => ({ answer }),
    (error) => ({ error: messageOf(error) }),
  );
  if (latest === wanted) [explained.value, waiting.value] = [{ ...wanted, ...outcome }, false];
}
