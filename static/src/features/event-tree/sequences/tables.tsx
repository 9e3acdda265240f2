/** The tables of a sequence analysis, on screen and on paper. */
import { useMemo, useState } from "preact/hooks";
import type { Received } from "../../../api/types";
import { Checkbox } from "../../../ui/fields";
import { firstFew, formatCount, plural } from "../../../ui/format";
import { Value } from "../../../ui/value";
import { hasNoEstimate, isEstimate, NO_ESTIMATE, SolvedValue } from "../../../workbench/results/estimate";
import { EventNames } from "../../../workbench/results/event-names";
import { Interval } from "../../../workbench/results/interval";
import { type Column, ResultTable, type Selection } from "../../../workbench/results/result-table";
import { ImpossibleBadge, MethodBadge } from "../../../workbench/results/solution-summary";
import type { EventLinks, Results, Solution } from "../../../workbench/results/types";
import { severityText } from "../wording";
import { isRated, worthOf } from "./risk";

export type SequencesResult = Results["sequences"];
export type SequenceRow = Received<"SequenceRow">;
export type EndStateRow = Received<"EndStateRow">;
type BarrierRow = Received<"BarrierRow">;
type SharedEvent = Received<"SharedEvent">;

interface TableProps<Row> extends Selection<Row> {
  result: SequencesResult;
  pageSize?: number;
}

function text<Row>(label: string, of: (row: Row) => string | null, wide = false): Column<Row> {
  return {
    label,
    wide,
    cell: (row) => <bdi class="outcome-name">{of(row) ?? "–"}</bdi>,
    sortBy: (row) => of(row) ?? "",
  };
}

/** Null is a figure that does not apply, and undefined one that has no estimate. */
function figure<Row>(
  label: string,
  title: string,
  of: (row: Row) => number | "Infinity" | null | undefined,
): Column<Row> {
  const cell = (row: Row) => (of(row) === undefined ? NO_ESTIMATE : <Value value={of(row)} />);
  return { label, title, number: true, cell, sortBy: (row) => Number(of(row) ?? 0) };
}

const treeColumn = <Row extends { event_tree: string }>({ centres }: SequencesResult) =>
  centres.length > 1 && text<Row>("Event tree", (row) => row.event_tree);

function solutionColumns<Row extends Solution>(rows: Row[]): (Column<Row> | false)[] {
  return [
    { label: "Value", number: true, cell: (row) => <SolvedValue {...row} />, sortBy: (row) => row.value },
    rows.some(isEstimate) && { label: "Method", cell: (row) => <MethodBadge {...row} /> },
    rows.some(({ count }) => count !== null) && {
      label: rows.every(({ complete }) => complete) ? "Cut sets" : "Cut sets kept",
      number: true,
      cell: ({ impossible, count }) => (impossible ? <ImpossibleBadge /> : count === null ? "–" : formatCount(count)),
      sortBy: (row) => Number(row.count),
    },
  ];
}

const MOST_IMPOSSIBLE_NAMED = 100;

/** Largest first. The impossible ones are folded away, unless the selected one is among them. */
export function SequenceTable({ result, ...table }: TableProps<SequenceRow>) {
  const [asked, unfold] = useState(false);
  const impossible = result.sequences.filter((row) => row.impossible);
  const unfolded = asked || !!table.selected?.impossible;
  const rows = useMemo(
    () => result.sequences.filter((row) => unfolded || !row.impossible).sort((a, b) => b.value - a.value),
    [result, unfolded],
  );
  const count = plural(impossible.length, "impossible sequence");
  const fold = (on: boolean) => {
    unfold(on);
    if (table.selected?.impossible) table.onSelect?.(null);
  };
  const ending = rows.some((row) => row.end_state !== null);
  return (
    <>
      <ResultTable<SequenceRow>
        {...table}
        noun="sequences"
        rows={rows}
        columns={[
          treeColumn(result),
          text("Sequence", (row) => row.name, !ending),
          ending && text("End state", (row) => row.end_state, true),
          figure("Conditional", "Given the initiating event", (row) => (hasNoEstimate(row) ? null : row.conditional)),
          ...solutionColumns(rows),
        ]}
      />
      {impossible.length > 0 && (
        <div class="filter-count muted">
          {table.pageSize ? (
            <Checkbox label={`Show ${count}`} checked={unfolded} onChange={fold} />
          ) : (
            `Not listed, ${count}: ${firstFew(
              impossible.map(({ name }) => name),
              MOST_IMPOSSIBLE_NAMED,
            )}.`
          )}
        </div>
      )}
    </>
  );
}

export function EndStateTable({ result, ...table }: TableProps<EndStateRow>) {
  return (
    <ResultTable<EndStateRow>
      {...table}
      noun="end states"
      rows={result.end_states}
      columns={[
        text("End state", (row) => row.name, true),
        {
          label: "Severity",
          number: true,
          cell: ({ severity }) => (severity === null ? "–" : severityText(severity)),
          sortBy: ({ severity }) => severity ?? -1,
        },
        ...solutionColumns(result.end_states),
        isRated(result) &&
          figure("Risk", "Value times severity", (row) =>
            row.severity === null || hasNoEstimate(row) ? null : row.value * row.severity,
          ),
      ]}
    />
  );
}

export function BarrierTable({ result, ...table }: TableProps<BarrierRow>) {
  const rows = result.barriers;
  const rated = isRated(result);
  const worth = (row: BarrierRow) => worthOf(result, row);
  const badge = (row: BarrierRow) => {
    const { method, without } = worth(row);
    return (
      <MethodBadge method={method} interval={row.interval} value={rated && without === undefined ? 0 : undefined} />
    );
  };
  return (
    <ResultTable<BarrierRow>
      {...table}
      noun="barriers"
      rows={rows}
      columns={[
        treeColumn(result),
        text("Barrier", (row) => row.name, true),
        rated && figure("Risk without it", "The risk if it always failed", (row) => worth(row).without),
        rated && figure("Increase", "Over the risk with it", (row) => worth(row).increase),
        rated && figure("Times higher", "The risk without it over the risk with it", (row) => worth(row).ratio),
        rows.map(worth).some(isEstimate) && { label: "Method", cell: badge },
      ]}
    />
  );
}

/** Each end state, and each sequence that has none, with a barrier and without it. */
export function OutcomesWithout({ result, barrier }: { result: SequencesResult; barrier: BarrierRow }) {
  const withIt = (name: string) =>
    result.end_states.find((row) => row.name === name) ??
    result.sequences.find(
      (row) => row.end_state === null && [row.name, `${row.event_tree}: ${row.name}`].includes(name),
    );
  const rows = Object.entries(barrier.outcomes_without).map(([name, without]) => ({
    name,
    without,
    now: withIt(name),
  }));
  return (
    <ResultTable<(typeof rows)[number]>
      noun={`outcomes without ${barrier.name}`}
      rows={rows}
      columns={[
        text("Outcome", (row) => row.name, true),
        {
          label: rows.some(({ now }) => now && isEstimate(now)) ? "With it, estimated" : "With it",
          number: true,
          cell: ({ now }) =>
            now ? (
              <>
                <SolvedValue {...now} />
                {now.interval && " "}
                <Interval interval={now.interval} />
              </>
            ) : (
              "–"
            ),
          sortBy: ({ now }) => now?.value ?? 0,
        },
        {
          label: isEstimate(barrier) ? "Without it, estimated" : "Without it",
          number: true,
          cell: ({ name, now, without }) => {
            const interval = barrier.outcome_intervals[name];
            const method = barrier.method === "sampled" && !interval ? "exact" : barrier.method;
            return (
              <>
                <SolvedValue value={without} measure={now?.measure} method={method} />
                {interval && " "}
                <Interval interval={interval} />
              </>
            );
          },
          sortBy: ({ without }) => without,
        },
      ]}
    />
  );
}

export const SHARED_EVENTS_MEANING =
  "One such event can defeat several layers at once, so they are not independent. The values allow for this.";

export function SharedEventTable({
  result,
  describe,
  ...table
}: TableProps<SharedEvent> & Pick<EventLinks, "describe">) {
  return (
    <ResultTable<SharedEvent>
      {...table}
      noun="shared events"
      rows={result.shared_events}
      columns={[
        treeColumn(result),
        text("Event", (row) => row.event),
        {
          label: "Description",
          cell: (row) => (
            <span class="shared-description">
              <bdi>{describe?.(row.event)}</bdi>
            </span>
          ),
          sortBy: (row) => describe?.(row.event) ?? "",
        },
        {
          label: "Under",
          wide: true,
          cell: (row) => <EventNames names={row.layers} />,
          sortBy: (row) => row.layers.length,
        },
      ]}
    />
  );
}
