import { plural } from "../../ui/format";
import type { ReportFeature } from "../../workbench/report/feature";
import { printing } from "../../workbench/report/feature";
import { subjectOf } from "../../workbench/report/results";
import { UNCERTAINTY } from "./analyses";
import { UncertaintyChart, UncertaintySummary } from "./figures";

export const uncertaintyReport: ReportFeature = {
  order: 90,
  results: [
    printing(UNCERTAINTY, {
      print: ({ result }) => (
        <>
          <UncertaintySummary result={result} />
          <UncertaintyChart result={result} />
        </>
      ),
      findings: (analysis) => {
        const { result } = analysis;
        const figure = { value: result.mean, measure: result.measure, method: result.method };
        return [{ name: `${subjectOf(analysis)}, mean of ${plural(result.samples, "sample")}`, figure }];
      },
    }),
  ],
};
