import type { Model } from "../../model/types";
import { DataTable } from "../../workbench/report/data-table";
import { printing, type ReportFeature } from "../../workbench/report/feature";
import { CASES } from "./analyses";
import { overridesText } from "./overrides";
import { SideBySide } from "./side-by-side";

const CASES_ACROSS_A_PAGE = 3;

const CaseTable = ({ model, whole }: { model: Model; whole: boolean }) => (
  <DataTable
    title="Cases"
    elements={model.cases}
    whole={whole}
    columns={[["Overrides", (each) => overridesText(model, each).join("; ") || "None"]]}
  />
);

export const casesReport: ReportFeature = {
  order: 85,
  results: [
    printing(CASES, {
      print: ({ result }) =>
        result.cases.map(
          (name, at) =>
            at % CASES_ACROSS_A_PAGE === 0 && (
              <SideBySide key={name} result={result} from={at} to={at + CASES_ACROSS_A_PAGE} />
            ),
        ),
    }),
  ],
  dataTables: [{ Component: CaseTable }],
};
