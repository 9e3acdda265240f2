/** The summary and histogram of an uncertainty result. They need no open model, so the report uses them too. */
import type { ComponentChildren } from "preact";
import { Histogram } from "../../drawing/charts/histogram";
import { formatCount, formatValue, notationOf } from "../../ui/format";
import { quantityOf } from "../../ui/meaning";
import { ColumnNotation, Value } from "../../ui/value";
import { estimated, isEmpty, Mean, NothingToChart } from "../../workbench/results/mean";
import { Facts } from "../../workbench/results/solution-summary";
import type { Results } from "../../workbench/results/types";

type Props = { result: Results["uncertainty"]; height?: "fill" };

const LABEL = "Mean of the samples";

const percentileName = (rank: string) => (rank === "50" ? "Median" : `${rank}${rank === "1" ? "st" : "th"} percentile`);

export function UncertaintySummary({ result }: Props) {
  const figure = (value: number) => <Value value={value} measure={result.measure} />;
  if (isEmpty(result)) return <Mean label={LABEL} result={result} time={result} />;
  return (
    <>
      <Mean label={LABEL} result={result} time={result} />
      <ColumnNotation.Provider
        value={notationOf([result.value, result.deviation, ...Object.values(result.percentiles)])}
      >
        <Facts
          facts={[
            ["Point value", figure(result.value)],
            ["Standard deviation", figure(result.deviation)],
            ...Object.entries(result.percentiles).map(([rank, value]): [string, ComponentChildren] => [
              percentileName(rank),
              figure(value),
            ]),
            ["Samples", formatCount(result.samples)],
            ["Seed", result.seed],
          ]}
        />
      </ColumnNotation.Provider>
    </>
  );
}

export function UncertaintyChart({ result, height }: Props) {
  if (isEmpty(result)) return <NothingToChart />;
  const { edges, counts, logarithmic } = result.histogram;
  const marks = [
    { name: "5%", x: result.percentiles[5] },
    { name: "Mean", x: result.mean },
    { name: "95%", x: result.percentiles[95] },
  ];
  return (
    <Histogram
      title={`Samples of ${result.top}${estimated(result)}`}
      height={height}
      x={{ label: quantityOf(result.measure, result), log: logarithmic, tight: true }}
      y={{ label: "Samples", whole: true }}
      edges={edges}
      counts={counts}
      marks={marks.map(({ name, x }) => ({ x, label: `${name} ${formatValue(x)}` }))}
    />
  );
}
