/** Cut sets and importance as a still page, for the report. */

import { idOf } from "../../model/names";
import { formatCount } from "../../ui/format";
import type { ReportFeature } from "../../workbench/report/feature";
import { printing } from "../../workbench/report/feature";
import { subjectOf } from "../../workbench/report/results";
import { CutSetTable } from "../../workbench/results/cut-sets/cut-set-table";
import { ProductsTable } from "../../workbench/results/cut-sets/products-table";
import { ImportanceChart, ImportanceTable, rankedBy } from "../../workbench/results/importance-table";
import { Convergence, OrdersChart } from "../../workbench/results/solution-charts";
import { SolutionSummary } from "../../workbench/results/solution-summary";
import type { EventLinks, Results, Solution } from "../../workbench/results/types";
import { CUT_SETS } from "./analyses";

const MOST_EVENTS = 100;

function listTitle({ cut_sets: listed, count, complete }: Solution): string {
  if (count === null || listed.length >= count)
    return complete ? "Minimal cut sets" : "Minimal cut sets that were kept";
  return `The ${formatCount(listed.length)} largest cut sets, of ${formatCount(count)}${complete ? "" : " kept"}`;
}

function PrintedSolution({ solution, describe }: { solution: Results["cut-sets"] } & Pick<EventLinks, "describe">) {
  const latent = solution.latent_cut_sets;
  const { cut_sets: listed, count, importance, importance_estimated: estimated, complete } = solution;
  return (
    <>
      <SolutionSummary solution={solution} most={MOST_EVENTS} />
      <div class="result-figures">
        {!!count && <OrdersChart solution={solution} />}
        {importance.length > 0 && (
          <ImportanceChart rows={importance} estimated={estimated} complete={complete} describe={describe} />
        )}
      </div>
      {solution.convergence.length > 0 && <Convergence solution={solution} />}
      {listed.length > 0 && (
        <section>
          <h3>{listTitle(solution)}</h3>
          <CutSetTable
            cutSets={listed}
            total={solution.rare_event}
            complete={complete}
            measure={solution.measure}
            describe={describe}
          />
        </section>
      )}
      {!!count && !listed.length && <p>The analysis was asked to list no cut sets.</p>}
      {!!latent?.cut_sets.length && (
        <section>
          <h3>
            Cut sets of one active failure and otherwise latent ones
            {latent.cut_sets.length < latent.count &&
              `: the ${formatCount(latent.cut_sets.length)} largest of ${formatCount(latent.count)}`}
          </h3>
          <CutSetTable cutSets={latent.cut_sets} measure={solution.measure} describe={describe} />
        </section>
      )}
      {solution.prime_implicants && (
        <section>
          <h3>Prime implicants</h3>
          <ProductsTable products={solution.prime_implicants} measure={solution.measure} />
        </section>
      )}
      {importance.length > 0 && (
        <section>
          <h3>
            Importance
            {importance.length > MOST_EVENTS &&
              `: the first ${MOST_EVENTS} of ${formatCount(importance.length)} events`}
          </h3>
          <ImportanceTable
            rows={rankedBy(importance, "fussell_vesely").slice(0, MOST_EVENTS)}
            estimated={estimated}
            complete={complete}
            describe={describe}
          />
        </section>
      )}
    </>
  );
}

export const cutSetsReport: ReportFeature = {
  order: 30,
  results: [
    printing(CUT_SETS, {
      print: ({ result }, { describe }) => <PrintedSolution solution={result} describe={describe} />,
      findings: (analysis, model) => {
        const { result, options } = analysis;
        const gate = options.sequence || options.end_state ? undefined : model.gates[idOf(model, result.top) ?? ""];
        const name = [subjectOf(analysis), gate?.description].filter(Boolean).join(": ");
        return [{ name, figure: result, solution: result }];
      },
    }),
  ],
};
