import { Table2, Variable } from "lucide-preact";
import type { Feature } from "../../workbench/feature";
import { actionToOpen, type CollectionPage, homesIn, linkTo } from "../../workbench/views/collection-page";
import { updateEventsFromTable } from "./event-data-import";
import { FailureSection, SelectionFailures } from "./failure-section";
import { ParametersView } from "./parameters-view";

const PARAMETERS: CollectionPage = { kind: "parameters", label: "Parameters", icon: Variable, of: "parameters" };

export const failureData: Feature = {
  order: 50,
  views: { parameters: { Main: ParametersView } },
  homes: homesIn([PARAMETERS]),
  sidebarLinks: [linkTo(PARAMETERS)],
  actions: [
    {
      group: "Data",
      id: "update-events",
      label: "Update events from a table…",
      icon: Table2,
      edits: true,
      run: updateEventsFromTable,
    },
    actionToOpen(PARAMETERS),
  ],
  inspectorSections: [{ Component: FailureSection }],
  selectionSections: [{ Component: SelectionFailures }],
};
