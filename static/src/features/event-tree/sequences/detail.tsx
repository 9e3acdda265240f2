/** The cut sets, products and importance of one sequence or end state. */
import { useState } from "preact/hooks";
import { Button } from "../../../ui/button";
import { EmptyState } from "../../../ui/feedback";
import { Segmented } from "../../../ui/fields";
import { Value } from "../../../ui/value";
import { analyse, canAnalyse } from "../../../workbench/analyses/analyses";
import { useLightsOut } from "../../../workbench/analyses/lighting";
import { NoneKept } from "../../../workbench/analyses/none-kept";
import { settings } from "../../../workbench/analyses/settings";
import { CutSetBrowser } from "../../../workbench/results/cut-sets/cut-set-browser";
import { ProductsTable } from "../../../workbench/results/cut-sets/products-table";
import { keptNone, SolvedValue } from "../../../workbench/results/estimate";
import { ImportanceTable, rankedBy } from "../../../workbench/results/importance-table";
import { Scroller } from "../../../workbench/results/scroller";
import { Convergence } from "../../../workbench/results/solution-charts";
import { Completeness, McubBeside, MethodBadge } from "../../../workbench/results/solution-summary";
import type { CutSet, Finished } from "../../../workbench/results/types";
import { explain, isExplaining } from "../../explanation";
import { lightCutSet, sequenceLinks, useLitRow } from "./links";
import type { EndStateRow, SequenceRow } from "./tables";

interface DetailProps {
  analysis: Finished<"sequences">;
  row: SequenceRow | EndStateRow;
}

export function findProducts({ options }: Finished<"sequences">): void {
  if (canAnalyse.value) void analyse({ ...options, kind: "sequences", prime_implicants: true });
}

function Products({ analysis, row }: DetailProps) {
  const table = useLitRow<NonNullable<typeof row.prime_implicants>["products"][number]>(({ events }) => events);
  if (row.prime_implicants) return <ProductsTable products={row.prime_implicants} measure={row.measure} {...table} />;
  if (analysis.options.prime_implicants)
    return <EmptyState title="This result has no products for it">The notes say why.</EmptyState>;
  const find = canAnalyse.value && <Button onClick={() => findProducts(analysis)}>Find them</Button>;
  return <EmptyState title="This result was made without the successes" actions={find} />;
}

function Importance({ row }: DetailProps) {
  const table = useLitRow<(typeof row.importance)[number]>(({ event }) => [event]);
  const [rows] = useState(() => rankedBy(row.importance, "fussell_vesely"));
  return <ImportanceTable rows={rows} estimated={row.importance_estimated} complete={row.complete} {...table} />;
}

export function Detail({ analysis, row }: DetailProps) {
  const successes = settings.value.prime_implicants && !row.impossible;
  const parts = [
    { value: "sets", label: successes ? "Products" : "Cut sets" },
    ...(row.importance.length ? [{ value: "importance", label: "Importance" }] : []),
    ...(row.convergence.length ? [{ value: "convergence", label: "Convergence" }] : []),
  ];
  const [part, show] = useState("sets");
  useLightsOut(part, successes);
  const subject = "severity" in row ? { end_state: row.name } : { sequence: row.name };
  const explainSet = (cutSet: CutSet) => void explain({ analysis, cutSet, measure: row.measure, subject });
  const sum = successes && row.prime_implicants;
  return (
    <section class="outcome-detail" aria-label={`Details of ${row.name}`}>
      <div class="result-toolbar row wrap">
        <strong class="truncate">
          <bdi>{row.name}</bdi>
        </strong>
        <SolvedValue {...row} />
        <MethodBadge {...row} />
        {sum && (
          <span class="muted">
            sum of products <Value value={sum.total} measure={row.measure} />
          </span>
        )}
        {row.count !== null && <Completeness of={row} />}
        <span class="grow" />
        {parts.length > 1 && <Segmented label="Details" value={part} options={parts} onChange={show} />}
      </div>
      {row.mcub_difference && part === "sets" && (row.method === "sampled" || !row.complete) && (
        <div class="lead-in">
          <McubBeside {...row} />
        </div>
      )}
      {part === "sets" && !successes ? (
        keptNone(row) ? (
          <NoneKept analysis={analysis} solution={row} />
        ) : row.impossible || row.count === null ? (
          <EmptyState
            title={row.impossible ? "It cannot happen, so it has no cut sets" : "Only the values were asked for"}
          />
        ) : (
          <CutSetBrowser
            analysisId={analysis.id}
            solution={row}
            onSelect={(set) => (set && isExplaining() ? explainSet(set) : lightCutSet(set?.events))}
            onExplain={explainSet}
            {...sequenceLinks}
          />
        )
      ) : (
        <Scroller>
          {part === "sets" && <Products analysis={analysis} row={row} />}
          {part === "importance" && <Importance analysis={analysis} row={row} />}
          {part === "convergence" && <Convergence solution={row} />}
        </Scroller>
      )}
    </section>
  );
}
