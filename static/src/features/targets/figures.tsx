/** Gates against their targets, from their verdicts alone. */
import { firstFew, formatCount, formatValue, HOURS_PER_YEAR } from "../../ui/format";
import { Value } from "../../ui/value";
import { limitText, measureOfTarget, type Verdict } from "../../ui/verdict";
import { isEstimate } from "../../workbench/results/estimate";
import { VerdictBadge } from "../../workbench/results/over-time";
import { ResultTable } from "../../workbench/results/result-table";
import type { EventLinks, Results } from "../../workbench/results/types";

export type TargetRow = Results["targets"]["targets"][number];
export type JudgedGate = Verdict & Pick<TargetRow, "gate"> & Partial<TargetRow>;

export function TargetsTable({
  rows,
  describe,
  pageSize,
}: { rows: JudgedGate[]; pageSize?: number } & Pick<EventLinks, "describe">) {
  return (
    <ResultTable
      noun="targets"
      rows={rows}
      pageSize={pageSize}
      columns={[
        {
          label: "Gate",
          wide: true,
          cell: (row) => (
            <>
              <bdi>{row.gate}</bdi> <bdi class="event-words muted">{describe?.(row.gate)}</bdi>
              {row.reason && <p class="muted">Not judged: {row.reason}</p>}
            </>
          ),
        },
        { label: "Target", cell: (row) => <span class="number">{limitText(row.target)}</span> },
        {
          label: "Value",
          number: true,
          cell: (row) => (
            <>
              {row.value !== null && isEstimate({ method: row.method ?? undefined }) && "≈ "}
              <Value value={row.value} measure={measureOfTarget(row.target)} />
            </>
          ),
          sortBy: (row) => row.value ?? 0,
        },
        {
          label: "Outcome",
          title: "The margin is the limit over the value",
          cell: (row) => <VerdictBadge verdict={row} />,
        },
      ]}
    />
  );
}

const roughly = (hours: number) =>
  hours >= HOURS_PER_YEAR ? `${formatValue(hours / HOURS_PER_YEAR)} years` : `${formatValue(hours / 24)} days`;

export function LongestInterval({ row }: { row: TargetRow }) {
  if (!row.longest_interval) return null;
  const { events, hours, note } = row.longest_interval;
  return (
    <p class="longest-interval">
      {hours === null ? (
        <>
          No interval for <bdi>{firstFew(events)}</bdi> meets the target of <bdi>{row.gate}</bdi>.
        </>
      ) : (
        <>
          <bdi>{firstFew(events)}</bdi> can be tested every <strong>{formatCount(hours)} hours</strong> (
          {roughly(hours)}) and <bdi>{row.gate}</bdi> still meets its target.
        </>
      )}{" "}
      {note && `${note}.`}
    </p>
  );
}
