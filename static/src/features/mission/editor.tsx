import { dependsOnTime } from "../../model/time";
import { ResultFrame } from "../../workbench/analyses/result-frame";
import type { Feature } from "../../workbench/feature";
import { Scroller } from "../../workbench/results/scroller";
import { MISSION } from "./analyses";
import { MissionChart, MissionSummary } from "./figures";

function MissionTab() {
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

export const mission: Feature = {
  order: 80,
  analyses: [MISSION],
  tabs: [{ id: "mission", label: "Mission", question: "how-likely", Panel: MissionTab, shown: dependsOnTime }],
};
