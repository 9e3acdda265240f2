import { computed, signal } from "@preact/signals";
import { useMemo, useState } from "preact/hooks";
import { optionsOf } from "../../model/types";
import { heat } from "../../store/view";
import { EmptyState } from "../../ui/feedback";
import { Checkbox, Segmented, Select } from "../../ui/fields";
import { isOfShownCase, isStale, jobOf } from "../../workbench/analyses/analyses";
import { eventLinks, idsOf, lightEvents, useLightsOut } from "../../workbench/analyses/lighting";
import { NoneKept } from "../../workbench/analyses/none-kept";
import { ResultFrame } from "../../workbench/analyses/result-frame";
import { keptNone } from "../../workbench/results/estimate";
import {
  ImportanceChart,
  type ImportanceMeasure,
  ImportanceTable,
  isRatio,
  MEASURES,
  measureTitle,
  rankedBy,
  sizeOf,
} from "../../workbench/results/importance-table";
import { Scroller } from "../../workbench/results/scroller";
import { SolutionSummary } from "../../workbench/results/solution-summary";
import type { Finished, Importance } from "../../workbench/results/types";
import { ValueAlone } from "./cut-sets-tab";

const measure = signal<ImportanceMeasure>("fussell_vesely");
const colouring = signal(false);
/** A wide screen shows both. */
const FORMS = { table: "Table", chart: "Chart" };
const form = signal<keyof typeof FORMS>("table");

/** Each event's measure as a share of the largest. RAW and RRW span decades, and mean nothing at 1. */
function shares(rows: readonly Importance[], by: ImportanceMeasure): Map<string, number> {
  const size = (row: Importance) =>
    isRatio(by) ? Math.log(Math.max(1, sizeOf(row, by))) : Math.max(0, sizeOf(row, by));
  const most = rows.map(size).reduce((a, b) => (Number.isFinite(b) ? Math.max(a, b) : a), Number.MIN_VALUE);
  const byId = new Map<string, number>();
  for (const row of rows) {
    for (const id of idsOf([row.event])) byId.set(id, Math.max(byId.get(id) ?? 0, Math.min(1, size(row) / most)));
  }
  return byId;
}

/** Keeps the diagram's colours in step with the result. They go when it is out of date. */
export function followImportance(): void {
  const colours = computed(() => {
    const done = jobOf("cut-sets").done.value;
    if (!colouring.value || !done || isStale(done) || !isOfShownCase(done)) return null;
    const { top, importance, importance_estimated: estimated, complete } = done.result;
    const label = `${top}: ${measureTitle(measure.value, estimated, complete)}`;
    return { label, shares: shares(importance, measure.value) };
  });
  colours.subscribe((next) => (heat.value = next));
  // The diagram's legend can put them out too.
  heat.subscribe((shown) => {
    if (!shown && colours.value) colouring.value = false;
  });
}

function Ranking({ analysis }: { analysis: Finished<"cut-sets"> }) {
  const { importance, importance_estimated: estimated, complete } = analysis.result;
  const [selected, setSelected] = useState<Importance | null>(null);
  const rows = useMemo(() => rankedBy(importance, measure.value), [importance, measure.value]);
  const onSelect = (row: Importance | null) => {
    setSelected(row);
    lightEvents(row && [row.event], analysis.options);
  };
  useLightsOut();
  if (!rows.length && keptNone(analysis.result)) return <NoneKept analysis={analysis} solution={analysis.result} />;
  if (!rows.length && analysis.result.count === null) return <ValueAlone analysis={analysis} />;
  if (!rows.length) return <EmptyState title="No event matters to this top" />;
  const shared = { rows, estimated, complete, selected, onSelect, describe: eventLinks.describe };
  const measures = Object.entries(MEASURES).map(([value, { label }]) => ({ value: value as ImportanceMeasure, label }));
  return (
    <>
      <div class="result-toolbar row">
        <Segmented
          class="narrow-only"
          label="Show"
          value={form.value}
          options={optionsOf(FORMS)}
          onChange={(next) => (form.value = next)}
        />
        <Select
          hideLabel
          label="Measure"
          value={measure.value}
          options={measures}
          onChange={(next) => (measure.value = next)}
        />
        <Checkbox
          label="Colour the events"
          disabled={isStale(analysis) || !isOfShownCase(analysis)}
          checked={colouring.value}
          onChange={(on) => (colouring.value = on)}
        />
        <span class="grow truncate muted" title={MEASURES[measure.value].meaning}>
          {MEASURES[measure.value].meaning}
        </span>
      </div>
      <div class={`result-split importance-as-${form.value}`}>
        <Scroller>
          <ImportanceTable key={measure.value} {...shared} pageSize={50} />
        </Scroller>
        <div class="result-aside">
          <ImportanceChart {...shared} measure={measure.value} />
        </div>
      </div>
    </>
  );
}

export function ImportanceTab() {
  return (
    <ResultFrame
      kind="cut-sets"
      empty="Press Run to rank the events by how much each matters to the top."
      summary={(result) => <SolutionSummary solution={result} label={result.top} {...eventLinks} />}
    >
      {(_result, _id, analysis) => <Ranking analysis={analysis} />}
    </ResultFrame>
  );
}
