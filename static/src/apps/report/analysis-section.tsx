import { Notice } from "../../ui/feedback";
import { ResultBasis } from "../../ui/meaning";
import type { EditorKind } from "../../workbench/analyses/kinds";
import { optionsText } from "../../workbench/analyses/options-text";
import { formatStamp } from "../../workbench/report/details";
import { printedKind } from "../../workbench/report/feature";
import { cautionsOf, isCurrent, isUnreviewed, titleOf } from "../../workbench/report/results";
import { Sheet } from "../../workbench/report/sheet";
import { personName, type Source } from "../../workbench/report/source";
import { describerOf } from "../../workbench/results/event-descriptions";
import { ResultNotes } from "../../workbench/results/result-notes";
import type { Finished } from "../../workbench/results/types";

export const anchorOf = ({ id }: Finished): string => `analysis-${id}`;

export function AnalysisSection({ analysis, source }: { analysis: Finished; source: Source }) {
  const { result, revision, author, created_at: at, unsaved } = analysis;
  const describe = describerOf(source.model, result);
  return (
    <Sheet id={anchorOf(analysis)} title={titleOf(analysis)} cautions={cautionsOf(analysis, source)}>
      <p class="muted">
        Run on revision {revision} by <bdi>{personName(author)}</bdi>, {formatStamp(at)}. Settings:{" "}
        {optionsText(analysis.options) || "the model’s own"}.
        {revision !== source.revision &&
          isCurrent(analysis, source) &&
          ` All that it depends on is the same in revision ${source.revision}.`}
      </p>
      {!isCurrent(analysis, source) && (
        <Notice tone="warning">
          <strong>Out of date.</strong> This result is of {unsaved ? "unsaved changes to " : ""}revision {revision}. The
          diagrams and data in this report are of revision {source.revision}.
        </Notice>
      )}
      {isUnreviewed(analysis, source) && (
        <Notice tone="warning">
          <strong>Not reviewed.</strong> This result was not among those that were approved with this revision.
        </Notice>
      )}
      <div class="printed-result stack">
        <ResultNotes result={result} />
        <ResultBasis.Provider value={result}>
          {printedKind(result.kind)?.print(analysis as Finished<EditorKind>, { model: source.model, describe })}
        </ResultBasis.Provider>
      </div>
    </Sheet>
  );
}
