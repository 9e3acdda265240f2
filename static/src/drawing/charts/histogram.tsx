import { formatCount, formatValue } from "../../ui/format";
import { type ChartProps, Plot } from "./plot";

interface HistogramProps extends ChartProps {
  /** One more than there are counts. */
  edges: number[];
  counts: number[];
}

export function Histogram({ edges, counts, ...chart }: HistogramProps) {
  const bins = counts.map((count, index) => ({ count, low: edges[index] ?? 0, high: edges[index + 1] ?? 0 }));
  const describe = (bin: (typeof bins)[number]) =>
    `${formatCount(bin.count)} from ${formatValue(bin.low)} to ${formatValue(bin.high)}`;
  const tallest = bins[counts.indexOf(Math.max(...counts))];
  const summary = tallest ? `The fullest of ${bins.length} bins holds ${describe(tallest)}` : "No bins";
  return (
    <Plot {...chart} summary={summary} xs={edges} ys={counts}>
      {(area) =>
        bins.map((bin) => (
          <rect
            key={bin.low}
            class="chart-bin"
            x={area.x.at(bin.low)}
            y={area.y.at(bin.count)}
            width={Math.max(1.5, area.x.at(bin.high) - area.x.at(bin.low) - 1)}
            height={area.bottom - area.y.at(bin.count)}
          >
            <title>{describe(bin)}</title>
          </rect>
        ))
      }
    </Plot>
  );
}
