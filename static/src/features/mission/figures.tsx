/** The mission result, from a result alone. */
import { LineChart } from "../../drawing/charts/line-chart";
import { formatValue } from "../../ui/format";
import { Value } from "../../ui/value";
import { estimated, isEmpty, Mean, NothingToChart } from "../../workbench/results/mean";
import { measureLabel } from "../../workbench/results/solution-charts";
import { Facts } from "../../workbench/results/solution-summary";
import type { Results } from "../../workbench/results/types";

type Props = { result: Results["mission"]; height?: "fill" };

const LABEL = "Average over the mission";

export function MissionSummary({ result }: Props) {
  const figure = (value: number | undefined) => <Value value={value} measure={result.measure} />;
  if (isEmpty(result)) return <Mean label={LABEL} result={result} />;
  return (
    <>
      <Mean label={LABEL} result={result} />
      <Facts
        facts={[
          ["Peak", figure(result.peak)],
          ["At the end of the mission", figure(result.values.at(-1))],
        ]}
      />
    </>
  );
}

export function MissionChart({ result, height }: Props) {
  if (isEmpty(result)) return <NothingToChart />;
  return (
    <LineChart
      title={`${result.top} over the mission${estimated(result)}`}
      height={height}
      x={{ label: "Hours", tight: true }}
      y={{ label: measureLabel(result.measure) }}
      points={result.times.map((x, index) => ({ x, y: result.values[index] ?? 0 }))}
      marks={[{ y: result.mean, label: `Average ${formatValue(result.mean)}` }]}
      describe={({ x, y }) =>
        `${formatValue(y)} at ${x.toLocaleString("en-GB", { maximumSignificantDigits: 5 })} hours`
      }
    />
  );
}
