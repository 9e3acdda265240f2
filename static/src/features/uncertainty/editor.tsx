import { anyThat } from "../../model/indexes";
import { operationsIn } from "../../model/time";
import type { Model } from "../../model/types";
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

const anyDistribution = anyThat<object>((element) =>
  operationsIn(element).some((name) => /-deviate$|^histogram$/.test(name)),
);

const hasDistributions = ({ events, parameters, ccf_groups, event_trees }: Model) =>
  [events, parameters, ccf_groups, event_trees].some(anyDistribution);

export const uncertainty: Feature = {
  order: 90,
  analyses: [UNCERTAINTY],
  tabs: [
    { id: "uncertainty", label: "Uncertainty", question: "how-likely", Panel: UncertaintyTab, shown: hasDistributions },
  ],
};
