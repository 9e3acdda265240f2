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

/** One analysis of each kind and subject. */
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

export const isCurrent = ({ id, revision, unsaved }: AnalysisSummary, source: Source): boolean =>
  source.current.has(id) || (!unsaved && revision === source.revision);

/** The revision is approved, and its reviewers never had this result before them. */
export const isUnreviewed = ({ id }: AnalysisSummary, { approval }: Source): boolean =>
  !!approval && !approval.results.includes(id);

/** Why its figures may not be those of the model that the report shows. */
export const cautionsOf = (analysis: AnalysisSummary, source: Source): string[] => [
  ...(isCurrent(analysis, source) ? [] : ["out of date"]),
  ...departures(analysis.options),
  ...(isUnreviewed(analysis, source) ? ["not reviewed"] : []),
];

/** The results whose values may stand on the diagrams, and in the summary. */
export const resultsAsDrawn = (source: Source) =>
  printed.value.filter((analysis) => !cautionsOf(analysis, source).length);

export async function include(id: string, wanted: boolean): Promise<void> {
  const analysis = wanted ? await api.get<Finished>(`/analyses/${id}`) : undefined;
  const others = [...fetched.value].filter(([key]) => key !== id);
  fetched.value = new Map(analysis ? [...others, [id, analysis]] : others);
}

/** A trial run does not displace the result of the model as it is drawn. */
const keyOf = (analysis: AnalysisSummary) => [titleOf(analysis), ...departures(analysis.options)].join("\n");

/** Of each kind and subject: the one that was approved, or else the latest that is current, or else the latest. */
function list(newestFirst: AnalysisSummary[], source: Source): void {
  const rank = (it: AnalysisSummary) => (!isCurrent(it, source) ? 2 : isUnreviewed(it, source) ? 1 : 0);
  const best = new Map<string, AnalysisSummary>();
  for (const analysis of newestFirst.toSorted((a, b) => rank(a) - rank(b))) {
    if (printedKind(analysis.kind) && !best.has(keyOf(analysis))) best.set(keyOf(analysis), analysis);
  }
  available.value = [...best.values()].sort((a, b) => orderOf(a.kind) - orderOf(b.kind));
}

/** A result that would need a caution beside it is printed only if the user ticks it. */
export async function loadResults(source: Source): Promise<void> {
  list(await fetchAll<AnalysisSummary>(`${modelPath}/analyses`, { status: "done" }), source);
  const sound = available.value.filter((analysis) => !cautionsOf(analysis, source).length);
  await Promise.all(sound.slice(0, FIRST_CHOSEN).map(({ id }) => include(id, true)));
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
  const asDrawn = available.value.filter(({ options }) => isAsDrawn(options));
  const missing = basicAnalyses(source.model).filter((options) => !asDrawn.some((it) => covers(it, options)));
  return [
    ...available.value
      .filter(({ id, options }) => isAsDrawn(options) || fetched.value.has(id))
      .filter((analysis) => !isCurrent(analysis, source) && hasSubject(source.model, analysis))
      .map((analysis) => ({ title: titleOf(analysis), options: analysis.options, outdated: true })),
    ...missing.map((options) => ({
      title: [labelOf(options.kind ?? "cut-sets"), options.top ?? options.event_tree].filter(Boolean).join(": "),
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
      list([done, ...available.value], source);
    } else if (error) failures.push(`“${title}” failed. ${error.message.replace(/[^.?]$/, "$&.")}`);
    else break;
  }
  if (failures.length) job.error.value = { message: failures.join(" "), element: null };
}
