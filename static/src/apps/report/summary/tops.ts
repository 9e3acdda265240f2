/** The tops that the summary speaks of, and what the report knows of each. */
import type { Received } from "../../../api/types";
import { barrierTops } from "../../../model/event-tree-paths";
import { basisOf } from "../../../model/time";
import { byId, type Model } from "../../../model/types";
import type { TimeBasis } from "../../../ui/meaning";
import type { Target, Verdict } from "../../../ui/verdict";
import { resultsAsDrawn } from "../../../workbench/report/results";
import { liveValues, type Source } from "../../../workbench/report/source";
import { describerOf } from "../../../workbench/results/event-descriptions";
import type { Solution } from "../../../workbench/results/types";

export interface Top {
  title: string;
  figure?: Pick<Solution, "value" | "measure" | "method"> & { complete?: boolean; interval?: readonly number[] | null };
  time: TimeBasis;
  /** Null for a gate that has none. Left out for an end state that has none. */
  target?: Model["gates"][string]["target"] | null;
  verdict?: Verdict;
  solution?: Solution;
  describe?: (name: string) => string | undefined;
  /** Of an end state: the threat with the largest value. */
  mainCause?: string;
  warnings: number;
}

function gateTops(source: Source): Top[] {
  const { model } = source;
  const [live, results] = [liveValues.value.get(""), resultsAsDrawn(source)];
  // Live values leave out the rules that exchange events, so they cannot stand in for a result then.
  const usable = Object.values(model.substitutions).some((rule) => rule.source?.length) ? undefined : live;
  const [values, verdicts] = [byId(usable?.gates), byId(usable?.verdicts)];
  const layers = new Set(
    Object.values(model.event_trees).flatMap((tree) => [
      tree.initiator?.centre ?? "",
      ...(tree.barriers ?? []).flatMap(({ id }) => barrierTops(tree, id)),
    ]),
  );
  const ids = new Set([
    ...Object.keys(model.gates).filter((id) => model.gates[id]?.target),
    // The tree of a barrier or a centre speaks through the end states.
    ...Object.values(model.trees).flatMap(({ top }) => (layers.has(top) ? [] : top)),
  ]);
  return [...ids].flatMap((id): Top[] => {
    const gate = model.gates[id];
    if (!gate) return [];
    const analysis = results.find(
      ({ result, options }) =>
        result.kind === "cut-sets" && result.top === gate.name && !options.sequence && !options.end_state,
    );
    const result = analysis?.result.kind === "cut-sets" ? analysis.result : undefined;
    const judged = results.flatMap((it) => (it.result.kind === "targets" ? it.result.targets : []));
    const value = values[id];
    return [
      {
        title: [gate.name, gate.description].filter(Boolean).join(": "),
        figure: result ?? (value && { ...value, method: "exact" }),
        time: result ?? basisOf(model, live),
        target: gate.target ?? null,
        verdict: judged.find((row) => row.gate === gate.name) ?? verdicts[id],
        solution: result,
        describe: result && describerOf(model, result),
        warnings: result?.warnings.length ?? 0,
      },
    ];
  });
}

/** The worst come first. One that is rated as harmless needs no account of what drives it. */
function endStateTops(source: Source): Top[] {
  const several = Object.keys(source.model.event_trees).length > 1;
  return resultsAsDrawn(source).flatMap((analysis) => {
    const { result, options } = analysis;
    if (result.kind !== "sequences") return [];
    const part = several && options.event_tree ? `, from ${options.event_tree} alone` : "";
    return result.end_states
      .filter(({ severity }) => severity !== 0)
      .sort((a, b) => (b.severity ?? -1) - (a.severity ?? -1))
      .map((row) => ({
        title: `End state ${row.name}${part}`,
        figure: row,
        time: result,
        solution: row,
        describe: describerOf(source.model, result),
        warnings: result.warnings.length,
      }));
  });
}

/** An estimate is judged only if its whole interval is on one side. */
function verdictOn(row: Received<"Consequence">, target: Target): Verdict {
  const { value, rrf, method, interval } = row;
  const sides = new Set((interval ?? []).map((bound) => bound <= target.limit));
  const sure = method === "exact" || sides.size === 1;
  const reason = rrf === null ? "its value is not a frequency" : sure ? null : "its value is too rough an estimate";
  const margin = rrf ? 1 / rrf : "Infinity";
  return { target, value, margin, reason, met: reason ? null : row.required_pfd === null } as Verdict;
}

/** The end states that have a tolerable frequency, with all that leads to them. */
function tolerableTops(source: Source, ofSequences: Top[]): Top[] {
  const [lopa] = resultsAsDrawn(source).flatMap(({ result }) => (result.kind === "lopa" ? result : []));
  return Object.entries(source.model.end_states).flatMap(([id, { name, tolerable }]): Top[] => {
    if (!tolerable) return [];
    const title = `End state ${name}`;
    const target: Target = { quantity: "frequency", limit: tolerable, unit: "per-year", label: "tolerable" };
    const known = ofSequences.find((top) => top.title === title) ?? { title, time: {}, warnings: 0 };
    const row = lopa?.consequences.find((it) => it.id === id);
    if (!lopa || !row || row.value === null) return [{ ...known, target }];
    const [largest] = row.scenarios.toSorted((a, b) => (b.value ?? 0) - (a.value ?? 0));
    const judged = { figure: { ...row, value: row.value }, time: lopa, verdict: verdictOn(row, target) };
    return [{ ...known, ...judged, target, mainCause: largest?.cause, warnings: lopa.warnings.length }];
  });
}

/** Missed targets first, then those that could not be judged, then those that are met. */
function urgency({ target, verdict }: Top): number {
  if (!target) return 3;
  return verdict?.met === false ? 0 : verdict?.met ? 2 : 1;
}

export function topsOf(source: Source): Top[] {
  const states = endStateTops(source);
  const judged = tolerableTops(source, states);
  const others = states.filter(({ title }) => !judged.some((top) => top.title === title));
  return [...gateTops(source), ...judged, ...others].sort((a, b) => urgency(a) - urgency(b));
}
