/** The tops that the summary speaks of, and what the report knows of each. */
import { barrierTops } from "../../../model/event-tree-paths";
import { basisOf } from "../../../model/time";
import { byId, type Model } from "../../../model/types";
import type { TimeBasis } from "../../../ui/meaning";
import type { Verdict } from "../../../ui/verdict";
import { resultsAsDrawn } from "../../../workbench/report/results";
import { liveValues, type Source } from "../../../workbench/report/source";
import { describerOf } from "../../../workbench/results/event-descriptions";
import type { Solution } from "../../../workbench/results/types";

export interface Top {
  title: string;
  figure?: Pick<Solution, "value" | "measure" | "method"> & { complete?: boolean };
  time: TimeBasis;
  /** Left out for an end state, which has none of this kind. */
  target?: Model["gates"][string]["target"] | null;
  verdict?: Verdict;
  solution?: Solution;
  describe?: (name: string) => string | undefined;
  warnings: number;
}

function gateTops(source: Source): Top[] {
  const { model } = source;
  const [live, results] = [liveValues.value.get(""), resultsAsDrawn(source)];
  const [values, verdicts] = [byId(live?.gates), byId(live?.verdicts)];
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

/** Missed targets first, then those that could not be judged, then those that are met. */
function urgency({ target, verdict }: Top): number {
  if (!target) return 3;
  return verdict?.met === false ? 0 : verdict?.met ? 2 : 1;
}

export const topsOf = (source: Source): Top[] =>
  [...gateTops(source), ...endStateTops(source)].sort((a, b) => urgency(a) - urgency(b));
