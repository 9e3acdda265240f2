import { printing, type ReportFeature } from "../../workbench/report/feature";
import { gapText } from "../bow-tie";
import { hasScenarios, LOPA } from "./analyses";
import { LopaTables } from "./figures";

export const lopaReport: ReportFeature = {
  order: 44,
  results: [
    printing(LOPA, {
      print: ({ result }) => <LopaTables consequences={result.consequences} />,
      findings: ({ result }) =>
        result.consequences.flatMap((row) => {
          const { name, value, measure, method } = row;
          return value === null
            ? []
            : { name: [name, gapText(row)].filter(Boolean).join(": "), figure: { value, measure, method } };
        }),
    }),
  ],
  terms: (model) => [
    hasScenarios(model) && ["PFD", "The probability that a barrier fails on demand"],
    hasScenarios(model) && ["RRF", "The risk reduction still needed: a frequency over the tolerable one"],
  ],
};
