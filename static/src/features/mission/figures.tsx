/** The mission result, from a result alone. */
import { LineChart } from "../../drawing/charts/line-chart";
import { formatValue } from "../../ui/format";
import { quantityOf, type TimeBasis } from "../../ui/meaning";
import { Value } from "../../ui/value";
import { isEstimate } from "../../workbench/results/estimate";
import { intervalText } from "../../workbench/results/interval";
import { estimated, isEmpty, Mean, NothingToChart } from "../../workbench/results/mean";
import { Facts } from "../../workbench/results/solution-summary";
import type { Results } from "../../workbench/results/types";

type Props = { result: Results["mission"]; height?: "fill" };

export const spanOf = ({ period }: Props["result"]): string => (period ? "period" : "mission");

/** This result is an average even where the model's values are not. */
export const meanBasis = (result: Props["result"]): TimeBasis =>
  result.period ? result : { basis: "average", period: result.mission_time };

function Mttf({ result }: Props) {
  if (result.mttf === "Infinity") return <span title="The top may never fail">Infinite</span>;
  return (
    <>
      {(result.mttf_interval || isEstimate(result)) && "≈ "}
      <Value value={result.mttf} /> hours
    </>
  );
}

export function MissionSummary({ result }: Props) {
  const figure = (value: number | undefined) => <Value value={value} measure={result.measure} />;
  if (isEmpty(result))
    return <Mean label={`Average over the ${spanOf(result)}`} result={result} time={meanBasis(result)} />;
  return (
    <>
      <Mean label={`Average over the ${spanOf(result)}`} result={result} time={meanBasis(result)} />
      <Facts
        facts={[
          ["Peak", figure(result.peak)],
          [`At the end of the ${spanOf(result)}`, figure(result.values.at(-1))],
          result.mttf != null && ["Mean time to failure", <Mttf key="mttf" result={result} />],
          result.mttf_interval && ["Its 95% interval", intervalText({ interval: result.mttf_interval })],
        ]}
      />
    </>
  );
}

export function MissionChart({ result, height }: Props) {
  if (isEmpty(result)) return <NothingToChart />;
  return (
    <LineChart
      title={`${result.top} over the ${spanOf(result)}${estimated(result)}`}
      height={height}
      x={{ label: "Hours", tight: true }}
      y={{ label: quantityOf(result.measure) }}
      points={result.times.map((x, index) => ({ x, y: result.values[index] ?? 0 }))}
      marks={[{ y: result.mean, label: `Average ${formatValue(result.mean)}` }]}
      describe={({ x, y }) =>
        `${formatValue(y)} at ${x.toLocaleString("en-GB", { maximumSignificantDigits: 5 })} hours`
      }
    />
  );
}
