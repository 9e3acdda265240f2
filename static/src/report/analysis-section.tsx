import { causeDescriptions } from "../dependence/cause-results";
import { hasDependence, TAKEN_AS_INDEPENDENT } from "../dependence/recovery-results";
import { PrintedSequences } from "../event-tree/sequences/printed";
import { elementOf } from "../model/graph";
import { idOf } from "../model/names";
import { PrintedResult } from "../results/printed-result";
import type { Finished } from "../results/types";
import { Notice } from "../ui/feedback";
import { formatExact } from "../ui/format";
import { formatMoment } from "../ui/moment";
import { isCurrent, titleOf } from "./results";
import { personName, type Source } from "./source";

/** The options that bear on the figures, where they are not the usual ones. */
function optionsText({ options }: Finished): string {
  const { algorithm, path, cutoff, max_order: order, recovery } = options;
  const chosen = [
    algorithm !== "auto" && `algorithm ${algorithm.toUpperCase()}`,
    path !== "auto" && `the ${path} path`,
    cutoff !== null && `cut-off ${formatExact(cutoff)}`,
    order !== null && `order at most ${order}`,
    options.mission_time !== null && `mission time ${formatExact(options.mission_time)} hours`,
    options.flags_as_houses && "events of probability 0 or 1 as house events",
    !options.ccf && "CCF groups off",
    !options.substitutions && "rules off",
    recovery && `recovery events ${recovery}`,
  ];
  return chosen.filter(Boolean).join(", ") || "the model’s own";
}

export function AnalysisSection({ analysis, source }: { analysis: Finished; source: Source }) {
  const { id, result, revision, author, created_at: at, unsaved } = analysis;
  const describe = (name: string) => elementOf(source.model, idOf(source.model, name) ?? "")?.description;
  return (
    <section id={`analysis-${id}`} class="sheet stack">
      <h2 class="sheet-heading">
        <bdi>{titleOf(analysis)}</bdi>
      </h2>
      <p class="muted">
        Run on revision {revision} by <bdi>{personName(author)}</bdi>, {formatMoment(at)}. Settings:{" "}
        {optionsText(analysis)}.
      </p>
      {!isCurrent(analysis, source) && (
        <Notice tone="warning">
          <strong>Out of date.</strong> This result is of {unsaved ? "unsaved changes to " : ""}revision {revision}. The
          diagrams and data in this report are of revision {source.revision}.
        </Notice>
      )}
      {result.kind === "cut-sets" && hasDependence(source.model) && (
        <p>{TAKEN_AS_INDEPENDENT} The recovery analysis allows for their dependence.</p>
      )}
      {result.kind === "sequences" ? (
        <PrintedSequences result={result} describe={describe} />
      ) : (
        <PrintedResult result={result} describe={describe} describeCause={causeDescriptions(source.model)} />
      )}
    </section>
  );
}
