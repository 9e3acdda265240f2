import { type Finding, printing, type ReportFeature } from "../../workbench/report/feature";
import { OVERVIEW } from "./analyses";
import type { Figure } from "./figure";
import { OverviewSections, worstFirst } from "./sections";

function findingOf({ name, value, measure, method, interval }: Figure): Finding[] {
  const figure = value !== null && measure && method && { value, measure, method, interval };
  return figure ? [{ name, figure }] : [];
}

export const overviewReport: ReportFeature = {
  order: 5,
  results: [
    printing(OVERVIEW, {
      print: ({ result }, { model }) => <OverviewSections result={result} model={model} />,
      findings: ({ result }) =>
        worstFirst(result.end_states).flatMap((state) =>
          findingOf({ ...state, name: `End state ${state.name}, in all` }),
        ),
    }),
  ],
};
