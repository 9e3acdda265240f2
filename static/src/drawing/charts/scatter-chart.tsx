import { formatExact, formatValue } from "../../ui/format";
import type { Point } from "./line-chart";
import { type Area, type ChartProps, Plot } from "./plot";

export interface LabelledPoint extends Point {
  label: string;
}

interface ScatterChartProps extends ChartProps {
  points: LabelledPoint[];
  onSelect?: (point: LabelledPoint) => void;
}

const LONGEST_LABEL = 24;
const LETTER_WIDTH = 6.5;

/** Each label goes beside its point, unless that would cover an earlier one: then the tooltip has it. */
function place(points: LabelledPoint[], area: Area) {
  const taken: { from: number; to: number; y: number }[] = [];
  return points.map((point) => {
    const [x, y] = [area.x.at(point.x), area.y.at(point.y)];
    const letters = [...point.label];
    const text = letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : point.label;
    const width = text.length * LETTER_WIDTH + 9;
    const before = x + width > area.right;
    const box = { from: before ? x - width : x, to: before ? x : x + width, y };
    const free = taken.every((other) => Math.abs(other.y - y) > 12 || other.to < box.from || other.from > box.to);
    if (free) taken.push(box);
    return { point, x, y, before, text: free ? text : "" };
  });
}

export function ScatterChart({ points, onSelect, ...chart }: ScatterChartProps) {
  const describe = (point: LabelledPoint) =>
    `${point.label}: ${chart.x.label} ${formatExact(Number(point.x.toPrecision(3)))}, ${chart.y.label} ${formatValue(point.y)}`;
  const controls = (point: LabelledPoint) =>
    onSelect && {
      role: "button" as const,
      tabindex: 0,
      onClick: () => onSelect(point),
      onKeyDown: (event: KeyboardEvent) => (event.key === "Enter" || event.key === " ") && onSelect(point),
    };
  return (
    <Plot
      {...chart}
      summary={onSelect ? `${points.length} points` : points.slice(0, 20).map(describe).join("; ")}
      interactive={Boolean(onSelect)}
      xs={points.map((point) => point.x)}
      ys={points.map((point) => point.y)}
    >
      {(area) =>
        place(points, area).map(({ point, x, y, before, text }) => (
          <g key={point.label} class="chart-point" transform={`translate(${x} ${y})`} {...controls(point)}>
            <title>{describe(point)}</title>
            <circle r={5} />
            <text x={before ? -9 : 9} dy="0.32em" text-anchor={before ? "end" : "start"}>
              {text}
            </text>
          </g>
        ))
      }
    </Plot>
  );
}
