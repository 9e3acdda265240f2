import { ShareBar } from "../../../drawing/charts/bar-chart";
import { classes } from "../../../ui/button";
import { formatPercent, tidy } from "../../../ui/format";
import { Value } from "../../../ui/value";
import { EventNames, EventWords } from "../event-names";
import { type Column, ResultTable, type Selection, type Sorting } from "../result-table";
import type { CutSet, EventLinks } from "../types";

interface CutSetTableProps extends EventLinks, Selection<CutSet> {
  cutSets: readonly CutSet[];
  /** The sum over all cut sets, listed or not. Given it, each row shows its share. */
  total?: number | null;
  /** False when a limit left cut sets out, so that the total is of those kept. */
  complete?: boolean;
  measure?: string;
  offset?: number;
  sorting?: Sorting;
  /** Null leaves the values out. */
  valueLabel?: string | null;
  /** Offered on the selected row. */
  onExplain?: (cutSet: CutSet) => void;
}

function shareColumn<Row>(
  value: (row: Row) => number,
  total: number | null | undefined,
  complete = true,
): Column<Row> | false {
  if (!total) return false;
  return {
    label: complete ? "Share" : "Share of kept",
    title: complete
      ? "Its part of the sum of all the values"
      : "Its part of the sum of the cut sets that were kept, not of the whole value",
    cell: (row) => (
      <span class="share">
        <ShareBar share={value(row) / total} />
        <span class="number">{formatPercent(Math.min(1, tidy(value(row) / total)))}</span>
      </span>
    ),
  };
}

/** The events of the selected row lead to their places in the tree. */
export function CutSetTable({
  cutSets,
  total,
  complete,
  measure,
  valueLabel = "Value",
  describe,
  onReveal,
  onExplain,
  ...table
}: CutSetTableProps) {
  const events = (set: CutSet) => {
    if (!set.events.length) return <span class="muted">The empty set: nothing has to fail</span>;
    return (
      <span class={classes("cut-set-line", set === table.selected && "whole")}>
        <EventNames names={set.events} describe={describe} onReveal={set === table.selected ? onReveal : undefined} />
        {onExplain && set === table.selected && (
          <button type="button" class="link" onClick={() => onExplain(set)}>
            Explain
          </button>
        )}
        <EventWords names={set.events} describe={describe} />
      </span>
    );
  };
  return (
    <ResultTable
      {...table}
      noun="cut sets"
      rows={cutSets}
      columns={[
        valueLabel !== null && {
          label: valueLabel,
          number: true,
          cell: (set) => <Value value={set.value} measure={measure} />,
          sortBy: (set) => set.value,
        },
        shareColumn((set: CutSet) => set.value, total, complete),
        { label: "Order", number: true, cell: (set) => set.events.length },
        { label: "Events", wide: true, cell: events },
      ]}
    />
  );
}
