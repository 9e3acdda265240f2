/** The charts of a sequence analysis, on screen and on paper. */
import { BarChart } from "../../../drawing/charts/bar-chart";
import { ScatterChart } from "../../../drawing/charts/scatter-chart";
import { quantityOf, useBasis } from "../../../ui/meaning";
import { hasNoEstimate, isEstimate } from "../../../workbench/results/estimate";
import type { Figure } from "../values";
import { worthOf } from "./risk";
import type { SequencesResult } from "./tables";

const MOST_BARS = 10;

interface ChartProps {
  result: SequencesResult;
  onSelect?: (name: string) => void;
}

const first = (count: number) => (count > MOST_BARS ? `, the first ${MOST_BARS} of ${count}` : "");

const byValue = (rows: Figure[]) => (rows.some(isEstimate) ? "by estimated value" : "by value");

/** A logarithmic scale has no place for 0, and no estimate is not a 0. */
function leavingOut(rows: Figure[], lack: string): string {
  const unknown = rows.filter(hasNoEstimate).length;
  const parts = [
    rows.length > unknown && `${rows.length - unknown} with ${lack}`,
    unknown && `${unknown} with no estimate`,
  ];
  return rows.length ? `, leaving out ${parts.filter(Boolean).join(" and ")}` : "";
}

interface ValueBarsProps extends Pick<ChartProps, "onSelect"> {
  noun: string;
  rows: (Figure & { name: string })[];
}

function ValueBars({ noun, rows, onSelect }: ValueBarsProps) {
  const positive = rows.filter(({ value }) => value > 0);
  if (!positive.length) return null;
  const others = rows.filter(({ value }) => !value);
  const largest = positive.toSorted((a, b) => b.value - a.value).slice(0, MOST_BARS);
  const bars = largest.map((row) => ({ label: row.name, value: row.value, measure: row.measure }));
  return (
    <BarChart
      log
      title={`${noun} ${byValue(positive)}${first(positive.length)}${leavingOut(others, "a value of 0")}`}
      bars={bars}
      onSelect={onSelect && ((bar) => onSelect(bar.label))}
    />
  );
}

export function SequenceChart({ result }: ChartProps) {
  const several = result.centres.length > 1;
  const rows = result.sequences.map((row) => (several ? { ...row, name: `${row.event_tree}: ${row.name}` } : row));
  return <ValueBars noun="Sequences" rows={rows} />;
}

/** A risk matrix: the worst outcomes are to the upper right. Without severities, the values alone. */
export function EndStateChart({ result: { end_states: states }, onSelect }: ChartProps) {
  const time = useBasis();
  const rated = states.filter(({ severity, value }) => severity !== null && value > 0);
  const [some] = rated;
  if (!some) return <ValueBars noun="End states" rows={states} onSelect={onSelect} />;
  const others = states.filter((state) => !rated.includes(state));
  const alike = rated.every(({ measure }) => measure === some.measure);
  return (
    <ScatterChart
      title={`End states ${byValue(rated)} and severity${leavingOut(others, "no severity or a value of 0")}`}
      x={{ label: "Severity", whole: rated.every(({ severity }) => Number.isInteger(severity)) }}
      y={{ label: alike ? quantityOf(some.measure, time) : "Value", log: true }}
      height={146}
      points={rated.map(({ name, severity, value }) => ({ label: name, x: severity ?? 0, y: value }))}
      onSelect={onSelect && ((point) => onSelect(point.label))}
    />
  );
}

export function BarrierChart({ result }: ChartProps) {
  const bars = result.barriers.flatMap((barrier) => {
    const { increase, method } = worthOf(result, barrier);
    const label = result.centres.length > 1 ? `${barrier.event_tree}: ${barrier.name}` : barrier.name;
    return typeof increase === "number" ? { label, value: increase, method } : [];
  });
  if (!bars.length) return null;
  const largest = bars.toSorted((a, b) => b.value - a.value).slice(0, MOST_BARS);
  const rise = bars.some(isEstimate) ? "Estimated rise" : "Rise";
  return <BarChart title={`${rise} in risk without each barrier${first(bars.length)}`} bars={largest} />;
}
