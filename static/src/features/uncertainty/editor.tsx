import { ResultFrame } from "../../workbench/analyses/result-frame";
import type { Feature } from "../../workbench/feature";
import { Scroller } from "../../workbench/results/scroller";
import { UNCERTAINTY } from "./analyses";
import { UncertaintyChart, UncertaintySummary } from "./figures";

function UncertaintyTab() {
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

export const uncertainty: Feature = {
  order: 90,
  analyses: [UNCERTAINTY],
  tabs: [{ id: "uncertainty", label: "Uncertainty", Panel: UncertaintyTab }],
};
