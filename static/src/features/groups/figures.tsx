import type { Received } from "../../api/types";
import { ShareBar } from "../../drawing/charts/bar-chart";
import { formatCount, formatPercent } from "../../ui/format";
import { Value } from "../../ui/value";
import { EventNames } from "../../workbench/results/event-names";
import { Interval } from "../../workbench/results/interval";
import { type Column, ResultTable, type Selection } from "../../workbench/results/result-table";
import { Headline } from "../../workbench/results/solution-summary";
import type { EventLinks, Results } from "../../workbench/results/types";
import { FigureMethod, FigureValue } from "../overview";

export type GroupRow = Received<"GroupImportance">;
type Props = { result: Results["groups"] };

export function GroupsSummary({ result }: Props) {
  const figure = { ...result, name: result.top, reason: null };
  return (
    <Headline label={result.top} measure={result.measure}>
      <strong>
        <FigureValue {...figure} />
      </strong>
      <FigureMethod {...figure} />
    </Headline>
  );
}

export function GroupTable({
  result,
  describe,
  ...table
}: Props & Selection<GroupRow> & EventLinks & { pageSize?: number }) {
  const ratio = (label: string, title: string, key: "raw" | "rrw"): Column<GroupRow> => ({
    label,
    title,
    number: true,
    sortBy: (row) => Number(row[key] ?? 0),
    cell: (row) => (
      <>
        {row.estimated && row[key] !== null && <span title="From an estimate">≈ </span>}
        <Value value={row[key]} />
      </>
    ),
  });
  const value = (label: string, key: "all_failed" | "none_failed"): Column<GroupRow> => ({
    label,
    number: true,
    sortBy: (row) => row[key] ?? 0,
    cell: (row) => (
      <>
        <Value value={row[key]} measure={result.measure} />{" "}
        <Interval measure={result.measure} interval={row[`${key}_interval`]} />
      </>
    ),
  });
  return (
    <ResultTable<GroupRow>
      {...table}
      noun="groups"
      rows={result.groups}
      columns={[
        { label: "Group", cell: (row) => <bdi>{row.name}</bdi>, sortBy: (row) => row.name },
        {
          label: result.complete ? "Fussell-Vesely" : "Fussell-Vesely of kept",
          title: "The share of the cut sets that hold any of its events",
          sortBy: (row) => -(row.fussell_vesely ?? 0),
          cell: ({ fussell_vesely: share }) =>
            share !== null && (
              <span class="share">
                <ShareBar share={share} />
                <span class="number">{formatPercent(share)}</span>
              </span>
            ),
        },
        ratio("RAW", "How many times higher the value is with all of them failed", "raw"),
        ratio("RRW", "How many times lower the value is with none of them failed", "rrw"),
        value("All failed", "all_failed"),
        value("None failed", "none_failed"),
        {
          label: "Events",
          wide: true,
          sortBy: (row) => row.events.length,
          cell: ({ events, reason }) => (
            <>
              {events.length > 3 && <span class="number muted">{formatCount(events.length)}: </span>}
              <EventNames names={events} most={3} describe={describe} />
              {reason && <p class="muted">{reason}.</p>}
            </>
          ),
        },
      ]}
    />
  );
}
