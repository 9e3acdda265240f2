/** The summary's table of main results. Many readers stop here, so each figure carries all that qualifies it. */

import { hasDependence } from "../../features/dependence";
import { Badge } from "../../ui/feedback";
import { formatCount, notationOf, plural } from "../../ui/format";
import { Meaning } from "../../ui/meaning";
import { ColumnNotation } from "../../ui/value";
import type { EditorKind } from "../../workbench/analyses/kinds";
import { type Finding, printedKind } from "../../workbench/report/feature";
import { cautionsOf, printed } from "../../workbench/report/results";
import type { Source } from "../../workbench/report/source";
import { isEstimate, SolvedValue } from "../../workbench/results/estimate";
import { Completeness, MethodBadge } from "../../workbench/results/solution-summary";
import type { Finished } from "../../workbench/results/types";

const MOST_FINDINGS = 10;

function Row({ name, figure, time, solution, analysis, source }: Finding & { analysis: Finished; source: Source }) {
  const { length: warnings } = analysis.result.warnings;
  const cautions = [...cautionsOf(analysis, source), ...(warnings ? [plural(warnings, "warning")] : [])];
  return (
    <tr>
      <th scope="row">
        <bdi>{name}</bdi> {solution && !solution.complete && <Completeness of={solution} />}
        {cautions.map((text) => [
          " ",
          <Badge key={text} tone="warning">
            {text}
          </Badge>,
        ])}
        <Meaning measure={figure.measure} time={time ?? analysis.result} />
      </th>
      <td class="number">
        <strong>
          <SolvedValue {...figure} />
        </strong>
      </td>
      <td class="number">{(solution || isEstimate(figure)) && <MethodBadge {...figure} />}</td>
      <td class="number muted">
        {solution && solution.count !== null && plural(solution.count, "cut set") + (solution.complete ? "" : " kept")}
      </td>
    </tr>
  );
}

export function Findings({ source }: { source: Source }) {
  const all = printed.value.flatMap((analysis) => {
    const findings = printedKind(analysis.kind)?.findings?.(analysis as Finished<EditorKind>, source.model) ?? [];
    return findings.map((finding) => ({ ...finding, analysis }));
  });
  const shown = all.slice(0, MOST_FINDINGS);
  if (!all.length) return null;
  return (
    <section>
      <h3>Main results{shown.length < all.length && `: the first ${shown.length} of ${formatCount(all.length)}`}</h3>
      <ColumnNotation.Provider value={notationOf(shown.map(({ figure }) => figure.value))}>
        <table class="table findings">
          <tbody>
            {shown.map((finding, at) => (
              <Row key={at} {...finding} source={source} />
            ))}
          </tbody>
        </table>
      </ColumnNotation.Provider>
      {hasDependence(source.model) && (
        <p class="muted">These take recovery events as independent, with no HEP floor.</p>
      )}
    </section>
  );
}
