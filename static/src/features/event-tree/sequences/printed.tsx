/** A sequence analysis as a still page, for the report. */
import "./sequences.css";
import type { ComponentChildren } from "preact";
import { formatCount, plural } from "../../../ui/format";
import { CutSetTable } from "../../../workbench/results/cut-sets/cut-set-table";
import { ProductsTable } from "../../../workbench/results/cut-sets/products-table";
import { keptNone, SolvedValue, WhyNoneKept } from "../../../workbench/results/estimate";
import { ImportanceTable, rankedBy } from "../../../workbench/results/importance-table";
import { Completeness, MethodBadge } from "../../../workbench/results/solution-summary";
import type { EventLinks } from "../../../workbench/results/types";
import { BarrierChart, EndStateChart, SequenceChart } from "./charts";
import { isRated } from "./risk";
import {
  BarrierTable,
  type EndStateRow,
  EndStateTable,
  type SequenceRow,
  type SequencesResult,
  SequenceTable,
  SHARED_EVENTS_MEANING,
  SharedEventTable,
} from "./tables";
import { RiskOmissions, Totals } from "./totals";

const MOST_ROWS = 10;
const MOST_SHARED = 50;

type Describe = Pick<EventLinks, "describe">;

function Block({ title, shown = true, children }: { title: string; shown?: boolean; children: ComponentChildren }) {
  return shown ? (
    <section>
      <h3>{title}</h3>
      {children}
    </section>
  ) : null;
}

function Outcome({ title, row, describe }: { title: string; row: SequenceRow | EndStateRow } & Describe) {
  const { count, prime_implicants: products, importance } = row;
  const same = "severity" in row && row.sequences.length === 1 && row.sequences[0];
  const listed = same ? [] : row.cut_sets.slice(0, MOST_ROWS);
  const ranked = "severity" in row ? rankedBy(importance, "fussell_vesely").slice(0, MOST_ROWS) : [];
  if (row.impossible || count === null) return null;
  return (
    <section class="printed-outcome">
      <h3>{title}</h3>
      <p class="filter-count lead-in">
        <SolvedValue {...row} /> <MethodBadge {...row} /> {plural(count, "cut set")} <Completeness of={row} />{" "}
        {keptNone(row) ? (
          <WhyNoneKept {...row} />
        ) : same ? (
          `They are those of sequence ${same}.`
        ) : (
          listed.length < count && `The largest ${formatCount(listed.length)} are listed.`
        )}
      </p>
      {listed.length > 0 && (
        <CutSetTable
          cutSets={listed}
          total={row.rare_event}
          complete={row.complete}
          measure={row.measure}
          describe={describe}
        />
      )}
      {products && (
        <ProductsTable
          products={{ ...products, products: products.products.slice(0, MOST_ROWS) }}
          measure={row.measure}
        />
      )}
      {ranked.length > 0 && (
        <>
          <p class="filter-count lead-in muted">
            Importance
            {ranked.length < importance.length &&
              `: the first ${ranked.length} of ${formatCount(importance.length)} events`}
          </p>
          <ImportanceTable
            rows={ranked}
            estimated={row.importance_estimated}
            complete={row.complete}
            describe={describe}
          />
        </>
      )}
    </section>
  );
}

export function PrintedSequences({ result, describe }: { result: SequencesResult } & Describe) {
  const { sequences, end_states: states, shared_events: shared, centres } = result;
  const mostShared = shared.toSorted((a, b) => b.layers.length - a.layers.length).slice(0, MOST_SHARED);
  const shortened =
    mostShared.length < shared.length ? `: the ${MOST_SHARED} most shared of ${formatCount(shared.length)}` : "";
  return (
    <>
      <Totals result={result} />
      <div class="result-figures">
        <SequenceChart result={result} />
        {states.length > 0 && <EndStateChart result={result} />}
      </div>
      <Block title="Sequences">
        <SequenceTable result={result} />
      </Block>
      <Block title="End states" shown={states.length > 0}>
        <EndStateTable result={result} />
      </Block>
      <Block title="Worth of each barrier" shown={isRated(result) && result.barriers.length > 0}>
        <RiskOmissions result={result} />
        <div class="stack">
          <BarrierTable result={result} />
          <BarrierChart result={result} />
        </div>
      </Block>
      <Block title={`Events shared between layers${shortened}`} shown={shared.length > 0}>
        <p class="filter-count lead-in muted">{SHARED_EVENTS_MEANING}</p>
        <SharedEventTable result={{ ...result, shared_events: mostShared }} describe={describe} />
      </Block>
      {sequences.map((row) => {
        const title = `Sequence ${row.name}${centres.length > 1 ? ` of ${row.event_tree}` : ""}`;
        return <Outcome key={title} title={title} row={row} describe={describe} />;
      })}
      {states.map((row) => (
        <Outcome key={row.name} title={`End state ${row.name}`} row={row} describe={describe} />
      ))}
    </>
  );
}
