/** The stored analyses that a report prints, and those that it lacks. */

import { computed, signal } from "@preact/signals";
import { api } from "../../api/client";
import type { Model } from "../../model/types";
import { fetchAll } from "../../ui/listing";
import { createJob } from "../analyses/jobs";
import { departures, isAsDrawn } from "../analyses/options-text";
import type { AnalysisSummary, Finished, Options } from "../results/types";
import { basicAnalyses, covers, subjectOf } from "./basic-analyses";
import { printedKind } from "./feature";
import { modelPath, type Source } from "./source";

/** More than this many are printed only if the user ticks them. */
const FIRST_CHOSEN = 20;

const labelOf = (kind: string) => printedKind(kind)?.analysis.label ?? kind;
const orderOf = (kind: string) => printedKind(kind)?.analysis.order ?? 0;

/** The latest analysis of each kind and subject. */
export const available = signal<AnalysisSummary[]>([]);
const fetched = signal<ReadonlyMap<string, Finished>>(new Map());
export const printed = computed(() => available.value.flatMap(({ id }) => fetched.value.get(id) ?? []));

export { subjectOf };

/** Two analyses have the same title only if the later replaces the earlier. */
export function titleOf(analysis: AnalysisSummary): string {
  const { kind, options } = analysis;
  const working = kind === "working" && (options.algorithm === "micsup" ? "MICSUP" : "MOCUS");
  const method = kind === "recovery" && options.method === "initiators" ? "cut set initiators" : working;
  return [labelOf(kind) + (method ? `, by ${method}` : ""), subjectOf(analysis)].filter(Boolean).join(": ");
}

export const isCurrent = ({ revision, unsaved }: AnalysisSummary, source: Source): boolean =>
  !unsaved && revision === source.revision;

/** Why its figures may not be those of the model that the report shows. */
export const cautionsOf = (analysis: AnalysisSummary, source: Source): string[] => [
  ...(isCurrent(analysis, source) ? [] : ["out of date"]),
  ...departures(analysis.options),
];

/** The results whose values may stand on the diagrams. */
export const resultsAsDrawn = (source: Source) =>
  printed.value.filter((analysis) => isCurrent(analysis, source) && isAsDrawn(analysis.options));

export async function include(id: string, wanted: boolean): Promise<void> {
  const analysis = wanted ? await api.get<Finished>(`/analyses/${id}`) : undefined;
  const others = [...fetched.value].filter(([key]) => key !== id);
  fetched.value = new Map(analysis ? [...others, [id, analysis]] : others);
}

function list(newestFirst: AnalysisSummary[]): void {
  const latest = new Map<string, AnalysisSummary>();
  for (const analysis of newestFirst) {
    const key = titleOf(analysis);
    if (printedKind(analysis.kind) && !latest.has(key)) latest.set(key, analysis);
  }
  available.value = [...latest.values()].sort((a, b) => orderOf(a.kind) - orderOf(b.kind));
}

export async function loadResults(): Promise<void> {
  list(await fetchAll<AnalysisSummary>(`${modelPath}/analyses`, { status: "done" }));
  await Promise.all(available.value.slice(0, FIRST_CHOSEN).map(({ id }) => include(id, true)));
}

export interface Wanted {
  title: string;
  options: Options;
  /** There is a result, but of another revision. */
  outdated?: boolean;
}

/** An analysis calls its subject by name, so it cannot be run again once that is renamed or deleted. */
function hasSubject({ gates, end_states, event_trees }: Model, { top, options }: AnalysisSummary): boolean {
  const trees = Object.values(event_trees);
  const tops = [...Object.values(gates), ...Object.values(end_states), ...trees.flatMap((it) => it.sequences ?? [])];
  const among = (elements: { name: string }[], name: string | null) => !name || elements.some((it) => it.name === name);
  return among(tops, top) && among(trees, options.event_tree);
}

export function wanted(source: Source): Wanted[] {
  const missing = basicAnalyses(source.model).filter((options) => !available.value.some((it) => covers(it, options)));
  return [
    ...printed.value
      .filter((analysis) => !isCurrent(analysis, source) && hasSubject(source.model, analysis))
      .map((analysis) => ({ title: titleOf(analysis), options: analysis.options, outdated: true })),
    ...missing.map((options) => ({
      title: `${labelOf(options.kind ?? "cut-sets")}: ${options.top ?? options.event_tree}`,
      options,
    })),
  ];
}

export const job = createJob();

/** One after another, on the report's revision. One that fails holds up no other, and Cancel stops them all. */
export async function run(source: Source, analyses: Wanted[]): Promise<void> {
  const failures: string[] = [];
  for (const { title, options } of analyses) {
    await job.start(source.id, { ...options, revision: source.revision });
    const [done, error] = [job.done.peek(), job.error.peek()];
    job.done.value = null;
    if (done) {
      fetched.value = new Map([...fetched.value, [done.id, done]]);
      list([done, ...available.value]);
    } else if (error) failures.push(`“${title}” failed. ${error.message.replace(/[^.?]$/, "$&.")}`);
    else break;
  }
  if (failures.length) job.error.value = { message: failures.join(" "), element: null };
}
