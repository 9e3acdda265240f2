/** Whether a result still holds. The server decides, by a digest of what the result depends on. */
import { effect, signal } from "@preact/signals";
import { api } from "../../api/client";
import type { Received } from "../../api/types";
import { closed, logicVersion, modelPath, revision } from "../../store/document";
import { dirty } from "../../store/outbox";
import { reachable } from "../../store/sync";
import type { AnalysisSummary } from "../results/types";

/** A run of quick edits needs only one answer. */
const PAUSE_MILLISECONDS = 100;

/** The analyses that held when the logic was last at this version. New wording leaves that as it is. */
const known = signal<{ logic: number; ids: string[] }>({ logic: -1, ids: [] });

const isOfLatest = (analysis: AnalysisSummary) =>
  !analysis.unsaved && analysis.revision >= revision.value && !dirty.value;

/** After any edit but one of wording, it is out of date until the server says otherwise. */
export const isStale = (analysis: AnalysisSummary): boolean =>
  !isOfLatest(analysis) && !(known.value.logic === logicVersion.value && known.value.ids.includes(analysis.id));

export function followCurrency(shown: () => AnalysisSummary[]): void {
  effect(() => {
    const [analyses, logic, at] = [shown(), logicVersion.value, revision.value];
    if (dirty.value || !reachable.value || closed.value !== null) return;
    const before = known.peek().logic === logic ? known.peek().ids : [];
    const told = analyses.filter(isOfLatest);
    known.value = { logic, ids: [...new Set([...before, ...told.map(({ id }) => id)])] };
    if (analyses.every(isOfLatest)) return;
    const request = new AbortController();
    const ask = async () => {
      const answer = await api.get<Received<"CurrentAnalyses">>(`${modelPath}/analyses/current`, {
        signal: request.signal,
      });
      if (answer.revision === at && !request.signal.aborted) known.value = { logic, ids: answer.analyses };
    };
    // With no answer the results stay marked, and the next edit or reconnection asks again.
    const timer = setTimeout(() => ask().catch(() => {}), PAUSE_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      request.abort();
    };
  });
}
