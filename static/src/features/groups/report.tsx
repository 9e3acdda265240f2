import { printing, type ReportFeature } from "../../workbench/report/feature";
import { GROUPS } from "./analyses";
import { GroupsSummary, GroupTable } from "./figures";

export const groupsReport: ReportFeature = {
  order: 35,
  results: [
    printing(GROUPS, {
      print: ({ result }, { describe }) => (
        <>
          <GroupsSummary result={result} />
          <GroupTable result={result} describe={describe} />
        </>
      ),
    }),
  ],
};
