import { BarChart } from "../../drawing/charts/bar-chart";
import { formatPercent, formatValue, tidy } from "../../ui/format";
import { Value } from "../../ui/value";
import { ResultTable, type Selection } from "./result-table";
import type { EventLinks, Importance } from "./types";

export const MEASURES = {
  fussell_vesely: {
    label: "Fussell-Vesely",
    meaning: "The share of the rare-event sum from cut sets that hold the event",
  },
  birnbaum: { label: "Birnbaum", meaning: "The top's value if the event occurs, less its value if it does not" },
  criticality: { label: "Criticality", meaning: "Birnbaum times the event's probability, over the top's value" },
  raw: { label: "RAW", meaning: "Risk achievement worth: how many times higher the top is if the event is certain" },
  rrw: { label: "RRW", meaning: "Risk reduction worth: how many times lower the top is if the event never occurs" },
};

export type ImportanceMeasure = keyof typeof MEASURES;

export const isRatio = (measure: ImportanceMeasure): boolean => measure === "raw" || measure === "rrw";

/** A quotient of two equal sums can miss 1 in its last digit, which would be shown as 1 − 1e-16. */
function figureOf(row: Importance, measure: ImportanceMeasure): Importance[ImportanceMeasure] {
  const figure = row[measure];
  return typeof figure === "number" && tidy(figure) === 1 ? 1 : figure;
}

/** A measure as a number to rank by. One that is not defined comes last. */
export const sizeOf = (row: Importance, measure: ImportanceMeasure): number =>
  Number(figureOf(row, measure) ?? -Infinity);

export const rankedBy = (rows: readonly Importance[], measure: ImportanceMeasure): Importance[] =>
  rows.toSorted((a, b) => sizeOf(b, measure) - sizeOf(a, measure) || 0);

interface ImportanceProps extends EventLinks, Selection<Importance> {
  rows: readonly Importance[];
  estimated?: boolean;
  /** False when a limit left cut sets out. */
  complete?: boolean;
}

/** A measure's name, qualified where it is not exact. Fussell-Vesely comes from the cut sets, even for an exact top. */
export function measureTitle(measure: ImportanceMeasure, estimated = false, complete = true): string {
  const { label } = MEASURES[measure];
  if (estimated) return `${label}, estimated`;
  return measure === "fussell_vesely" && !complete ? `${label} of the kept cut sets` : label;
}

export function ImportanceTable({
  rows,
  estimated,
  complete = true,
  describe,
  onReveal: _,
  ...table
}: ImportanceProps & { pageSize?: number }) {
  const measures = (Object.keys(MEASURES) as ImportanceMeasure[]).map((measure) => ({
    label: MEASURES[measure].label,
    title: MEASURES[measure].meaning,
    number: true,
    cell: (row: Importance) => <Value value={figureOf(row, measure)} />,
    sortBy: (row: Importance) => sizeOf(row, measure),
  }));
  return (
    <>
      {estimated && <p class="filter-count muted">These figures are estimated from the cut sets that were kept.</p>}
      {!estimated && !complete && (
        <p class="filter-count muted">
          Fussell-Vesely counts only the cut sets that were kept. The other measures are exact.
        </p>
      )}
      <ResultTable
        {...table}
        noun="events by importance"
        rows={rows}
        columns={[
          {
            label: "Event",
            wide: true,
            sortBy: (row) => row.event,
            cell: (row) => (
              <>
                <bdi>{row.event}</bdi> <bdi class="event-words muted">{describe?.(row.event)}</bdi>
              </>
            ),
          },
          {
            label: "Value",
            number: true,
            title: "The event's own probability or frequency",
            cell: (row) => <Value value={row.probability} />,
            sortBy: (row) => row.probability,
          },
          ...measures,
          rows.some((row) => typeof row.frequency_share === "number") && {
            label: "Frequency share",
            title: "The part of the top's failures in which this event is the last to fail",
            number: true,
            cell: (row) => (row.frequency_share === null ? "–" : formatPercent(Math.min(1, tidy(row.frequency_share)))),
            sortBy: (row) => row.frequency_share ?? -1,
          },
        ]}
      />
    </>
  );
}

const MOST_BARS = 10;

export function ImportanceChart({
  rows,
  estimated,
  complete,
  measure = "fussell_vesely",
  describe,
  selected,
  onSelect,
}: ImportanceProps & { measure?: ImportanceMeasure }) {
  const top = rankedBy(rows, measure).slice(0, MOST_BARS);
  return (
    <BarChart
      title={measureTitle(measure, estimated, complete) + (rows.length > MOST_BARS ? `, the first ${MOST_BARS}` : "")}
      log={isRatio(measure)}
      bars={top.map((row) => ({
        label: row.event,
        note: describe?.(row.event),
        value: sizeOf(row, measure),
        text: row[measure] === null ? formatValue(null) : undefined,
      }))}
      selected={selected?.event}
      onSelect={onSelect && ((bar) => onSelect(top.find((row) => row.event === bar.label && row !== selected) ?? null))}
    />
  );
}
