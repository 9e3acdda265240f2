import type { ReportFeature } from "../../workbench/report/feature";
import { printing } from "../../workbench/report/feature";
import { subjectOf } from "../../workbench/report/results";
import { MISSION } from "./analyses";
import { MissionChart, MissionSummary, meanBasis, spanOf } from "./figures";

export const missionReport: ReportFeature = {
  order: 80,
  results: [
    printing(MISSION, {
      print: ({ result }) => (
        <>
          <MissionSummary result={result} />
          <MissionChart result={result} />
        </>
      ),
      findings: (analysis) => {
        const { result } = analysis;
        const figure = { value: result.mean, measure: result.measure, method: result.method };
        return [
          { name: `${subjectOf(analysis)}, average over the ${spanOf(result)}`, figure, time: meanBasis(result) },
        ];
      },
    }),
  ],
};
