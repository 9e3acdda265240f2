import { useState } from "preact/hooks";
import { formatValue } from "../../ui/format";
import { type Area, type ChartProps, Plot } from "./plot";

export interface Point {
  x: number;
  y: number;
}

interface LineChartProps extends ChartProps {
  points: Point[];
  /** Each value holds from the point before up to its own, as "N or more" does in an F-N curve. */
  steps?: boolean;
  /** Dashed lines to compare with, such as a criterion. Each is labelled at its last point. */
  guides?: { label: string; points: Point[] }[];
  /** What the pointer reads off at a point. */
  describe?: (point: Point) => string;
}

const MOST_DOTS = 30;

function Reading({ area, points, describe }: { area: Area; points: Point[]; describe: (point: Point) => string }) {
  const [index, setIndex] = useState(-1);
  const point = points[index];
  const follow = (event: PointerEvent & { currentTarget: SVGRectElement }) => {
    const box = event.currentTarget.getBoundingClientRect();
    const x = area.left + ((event.clientX - box.left) / box.width) * (area.right - area.left);
    const distances = points.map((each) => Math.abs(area.x.at(each.x) - x));
    setIndex(distances.indexOf(Math.min(...distances)));
  };
  const [x, y] = point ? [area.x.at(point.x), area.y.at(point.y)] : [0, 0];
  const late = x > (area.left + area.right) / 2;
  return (
    <g class="chart-reading">
      {point && <circle cx={x} cy={y} r={4} />}
      {point && (
        <text x={x + (late ? -8 : 8)} y={y + (y < area.top + 24 ? 18 : -10)} text-anchor={late ? "end" : "start"}>
          {describe(point)}
        </text>
      )}
      <rect
        x={area.left}
        y={area.top}
        width={area.right - area.left}
        height={area.bottom - area.top}
        onPointerMove={follow}
        onPointerLeave={() => setIndex(-1)}
      />
    </g>
  );
}

const describePoint = (point: Point) => `${formatValue(point.y)} at ${formatValue(point.x)}`;

const stepped = (points: Point[]): Point[] =>
  points.flatMap((point, at) => [{ x: (points[at - 1] ?? point).x, y: point.y }, point]);

const pathOf = (points: Point[], area: Area) => points.map(({ x, y }) => `${area.x.at(x)},${area.y.at(y)}`).join(" ");

function Guide({ label, points, area }: { label: string; points: Point[]; area: Area }) {
  const end = points.at(-1);
  if (!end) return null;
  return (
    <g class="chart-mark">
      <polyline points={pathOf(points, area)} />
      <text x={area.x.at(end.x) - 4} y={area.y.at(end.y) - 8} text-anchor="end">
        {label}
      </text>
    </g>
  );
}

export function LineChart({ points, steps, guides = [], describe = describePoint, ...chart }: LineChartProps) {
  const [first, last] = [points[0], points.at(-1)];
  const summary = first && last ? `From ${describe(first)} to ${describe(last)}` : "No points";
  const all = [...points, ...guides.flatMap((guide) => guide.points)];
  return (
    <Plot {...chart} summary={summary} xs={all.map((point) => point.x)} ys={all.map((point) => point.y)}>
      {(area) => (
        <>
          {guides.map((guide) => (
            <Guide key={guide.label} {...guide} area={area} />
          ))}
          <polyline class="chart-line" points={pathOf(steps ? stepped(points) : points, area)} />
          {points.length <= MOST_DOTS &&
            points.map(({ x, y }) => <circle key={x} class="chart-dot" cx={area.x.at(x)} cy={area.y.at(y)} r={2.5} />)}
          <Reading area={area} points={points} describe={describe} />
        </>
      )}
    </Plot>
  );
}
