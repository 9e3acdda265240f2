import { ResultFrame } from "../results/result-frame";
import { Scroller } from "../results/scroller";
import { MissionChart, MissionSummary, UncertaintyChart, UncertaintySummary } from "./figures";

export function MissionTab() {
  return (
    <ResultFrame
      kind="mission"
      empty="Press Run to chart the value over time, with its mean. It changes where events have failure rates, repairs or tests."
      summary={(result) => <MissionSummary result={result} />}
    >
      {(result) => (
        <Scroller>
          <MissionChart result={result} height="fill" />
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
          <UncertaintyChart result={result} height="fill" />
        </Scroller>
      )}
    </ResultFrame>
  );
}
