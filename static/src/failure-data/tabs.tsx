import { bottomHeight } from "../editor/panels";
import { ResultFrame } from "../results/result-frame";
import { Scroller } from "../results/scroller";
import { MissionChart, MissionSummary, UncertaintyChart, UncertaintySummary } from "./figures";

/** What the panel leaves after its tabs and the chart's title. */
const chartHeight = () => Math.max(160, bottomHeight.value - 84);

export function MissionTab() {
  return (
    <ResultFrame
      kind="mission"
      empty="Press Run to chart the value over time, with its mean. It changes where events have failure rates, repairs or tests."
      summary={(result) => <MissionSummary result={result} />}
    >
      {(result) => (
        <Scroller>
          <MissionChart result={result} height={chartHeight()} />
        </Scroller>
      )}
    </ResultFrame>
  );
}

export function UncertaintyTab() {
  return (
    <ResultFrame
      kind="uncertainty"
      empty="Give events or parameters a distribution, from the menu beside their value. Then press Run for the mean, the percentiles and a histogram."
      summary={(result) => <UncertaintySummary result={result} />}
    >
      {(result) => (
        <Scroller>
          <UncertaintyChart result={result} height={chartHeight()} />
        </Scroller>
      )}
    </ResultFrame>
  );
}
