import { useState } from "preact/hooks";
import { formatValue } from "../../ui/format";
import { type Area, type ChartProps, Plot } from "./plot";

export interface Point {
  x: number;
  y: number;
}

interface LineChartProps extends ChartProps {
  points: Point[];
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

export function LineChart({ points, describe = describePoint, ...chart }: LineChartProps) {
  const [first, last] = [points[0], points.at(-1)];
  const summary = first && last ? `From ${describe(first)} to ${describe(last)}` : "No points";
  return (
    <Plot {...chart} summary={summary} xs={points.map((point) => point.x)} ys={points.map((point) => point.y)}>
      {(area) => (
        <>
          <polyline class="chart-line" points={points.map(({ x, y }) => `${area.x.at(x)},${area.y.at(y)}`).join(" ")} />
          {points.length <= MOST_DOTS &&
            points.map(({ x, y }) => <circle key={x} class="chart-dot" cx={area.x.at(x)} cy={area.y.at(y)} r={2.5} />)}
          <Reading area={area} points={points} describe={describe} />
        </>
      )}
    </Plot>
  );
}
