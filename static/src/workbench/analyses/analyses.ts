/** The editor's analyses: one job of each kind, each shown in its tab. */

import { computed } from "@preact/signals";
import { api } from "../../api/client";
import { closed, doc, modelId, modelPath, role } from "../../store/document";
import { saved } from "../../store/sync";
import { bottomTab, openView, shownCase, view } from "../../store/view";
import { entriesOf } from "../registry";
import type { AnalysisSummary, Options } from "../results/types";
import { followCurrency } from "./currency";
import { createJob, type Job } from "./jobs";
import type { AnalysisEntry, EditorKind } from "./kinds";
import { optionsFor, workingAlgorithm } from "./settings";
import { target, targetOptions } from "./target";

export const analysisKinds = (): EditorKind[] => entriesOf("analyses").map(({ kind }) => kind);

export function analysisOf(kind: EditorKind): AnalysisEntry {
  const entry = entriesOf("analyses").find((each) => each.kind === kind);
  if (!entry) throw new Error(`No feature registers the analysis "${kind}".`);
  return entry;
}

const jobs = new Map<EditorKind, unknown>();

export function jobOf<K extends EditorKind>(kind: K): Job<K> {
  if (!jobs.has(kind)) jobs.set(kind, createJob());
  return jobs.get(kind) as Job<K>;
}

export const canAnalyse = computed(() => role.value !== "guest" && closed.value === null);

export { isStale } from "./currency";

/** Whether it was run under the case on show, or under none if none is. */
export const isOfShownCase = ({ options }: AnalysisSummary): boolean =>
  options.case === (shownCase.value?.name ?? null);

function kindOfTab(id: string | null): EditorKind | undefined {
  const shown = entriesOf("tabs").find((tab) => tab.id === id)?.analysis ?? id;
  return analysisKinds().find((kind) => kind === shown);
}

/** Whether this tab's analysis has a result, an error or a run under way. */
export function hasBeenRun(tab: string): boolean {
  const kind = analysisKinds().find((each) => each === tab);
  const job = kind && jobOf(kind);
  return Boolean(job && (job.done.value || job.pending.value || job.error.value));
}

export const shownEventTree = () =>
  view.value.kind === "gate" ? undefined : doc.value.event_trees[view.value.id ?? ""];

/** What Analyse runs: the analysis that goes with the page on show, or else that of the open tab. */
export const defaultKind = computed((): EditorKind => {
  const open = kindOfTab(bottomTab.value);
  if (shownEventTree()) return open && target.value && target.value.kind !== "gate" ? open : "sequences";
  const ofView = entriesOf("analyses").find(({ defaultIn }) => defaultIn?.includes(view.value.kind));
  const gate = target.value?.kind === "gate" && doc.value.gates[target.value.id];
  const ofGate = entriesOf("analyses").find(({ suits }) => gate && suits?.(gate));
  return ofView?.kind ?? (open && open !== "sequences" ? open : (ofGate?.kind ?? "cut-sets"));
});

function subjectOf(kind: EditorKind): Options {
  if (kind === "sequences") return { event_tree: shownEventTree()?.name };
  return analysisOf(kind).noTarget ? {} : targetOptions(doc.value, target.value);
}

/** Runs an analysis of the saved model, with the user's options under those given, and opens its tab. */
export function analyse(given: Options & { kind?: EditorKind } = {}): Promise<void> {
  const { kind = defaultKind.value } = given;
  const aimed = given.top ?? given.sequence ?? given.end_state;
  const request = {
    ...optionsFor(analysisOf(kind)),
    ...(kind === "working" && { algorithm: workingAlgorithm.value }),
    ...(!aimed && subjectOf(kind)),
    case: shownCase.value?.name,
    ...analysisOf(kind).ownOptions?.(),
    ...given,
    kind,
  };
  const { view: page } = analysisOf(kind);
  if (page) openView({ kind: page });
  else if (kindOfTab(bottomTab.value) !== kind) bottomTab.value = kind;
  return jobOf(kind).start(modelId, request, saved());
}

export async function storedAnalyses(query: { kind?: EditorKind; status?: string; limit: number }) {
  return (await api.get<{ items: AnalysisSummary[] }>(`${modelPath}/analyses`, { query })).items;
}

/** Finds the latest result of each kind again, and goes on following this user's analyses that are still running. */
export async function restoreAnalyses(username: string | undefined): Promise<void> {
  followCurrency(() => analysisKinds().flatMap((kind) => jobOf(kind).done.value ?? []));
  const stored = await storedAnalyses({ limit: 1000 });
  const underWay = (each: AnalysisSummary) =>
    ["queued", "running"].includes(each.status) && each.author.username === username;
  const wanted = stored.filter((each) => kindOfTab(each.kind) && (each.status === "done" || underWay(each)));
  for (const kind of analysisKinds()) {
    const [job, latest] = [jobOf(kind), wanted.find((each) => each.kind === kind)];
    if (latest && !job.pending.value && !job.done.value) void job.load(latest.id);
  }
  bottomTab.value ??= wanted.find(({ kind }) => !analysisOf(kind as EditorKind).view)?.kind ?? null;
}
