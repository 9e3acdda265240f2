import { BarChart } from "../../drawing/charts/bar-chart";
import { LineChart } from "../../drawing/charts/line-chart";
import { formatTicks } from "../../drawing/charts/scales";
import { formatCount, formatExact, formatPercent, formatValue, plural } from "../../ui/format";
import { quantityOf, useBasis } from "../../ui/meaning";
import { Value } from "../../ui/value";
import { ResultTable } from "./result-table";
import type { Solution } from "./types";

/** Beyond this ratio the short bars would vanish on a linear scale. */
const WIDE_RANGE = 200;

export function OrdersChart({
  solution: { orders, complete },
  onSelect,
}: {
  solution: Solution;
  onSelect?: (order: number) => void;
}) {
  const bars = Object.entries(orders).map(([order, count]) => ({
    label: `Order ${order}`,
    value: Number(count),
    text: formatCount(count),
  }));
  const values = bars.map((bar) => bar.value);
  return (
    <BarChart
      title={complete ? "Cut sets by order" : "Kept cut sets by order"}
      bars={bars}
      log={Math.max(...values) > WIDE_RANGE * Math.min(...values)}
      onSelect={onSelect && ((bar) => onSelect(Number(bar.label.split(" ")[1])))}
    />
  );
}

/** What each decade of cut-off keeps. A value that has levelled off shows that the cut-off is low enough. */
export function Convergence({
  solution,
  height,
}: {
  solution: Pick<Solution, "convergence" | "measure">;
  height?: "fill";
}) {
  const decades = solution.convergence.toSorted((a, b) => b.cutoff - a.cutoff).filter((decade) => decade.cutoff > 0);
  const time = useBasis();
  const x = { label: "Cut-off", log: true, reversed: true };
  const cutoffs = formatTicks(decades.map(({ cutoff }) => cutoff));
  const rise = (decade: (typeof decades)[number]) => {
    const before = decades[decades.indexOf(decade) - 1]?.value;
    return before ? formatPercent(decade.value / before - 1) : "–";
  };
  return (
    <div class="result-figures">
      <LineChart
        title="Rare-event sum by cut-off"
        height={height}
        x={x}
        y={{ label: quantityOf(solution.measure, time) }}
        points={decades.map(({ cutoff, value }) => ({ x: cutoff, y: value }))}
        describe={(point) => `${formatValue(point.y)} at ${formatExact(point.x)}`}
      />
      <LineChart
        title="Cut sets by cut-off"
        height={height}
        x={x}
        y={{ label: "Cut sets", log: true }}
        points={decades.filter(({ count }) => count > 0).map(({ cutoff, count }) => ({ x: cutoff, y: Number(count) }))}
        describe={(point) => `${plural(point.y, "cut set")} at ${formatExact(point.x)}`}
      />
      <div>
        <ResultTable
          noun="decades of cut-off"
          rows={decades}
          columns={[
            { label: "Cut-off", number: true, cell: (decade) => cutoffs[decades.indexOf(decade)] },
            { label: "Cut sets", number: true, cell: (decade) => formatCount(decade.count) },
            {
              label: "Sum",
              number: true,
              cell: (decade) => <Value value={decade.value} measure={solution.measure} />,
              sortBy: (decade) => decade.value,
            },
            { label: "Rise", number: true, title: "Over the row above", cell: rise },
          ]}
        />
      </div>
    </div>
  );
}
