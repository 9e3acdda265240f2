import { Boxes } from "lucide-preact";
import { useState } from "preact/hooks";
import { countOf } from "../../model/indexes";
import type { Model } from "../../model/types";
import { bottomTab } from "../../store/view";
import { canAnalyse, hasBeenRun } from "../../workbench/analyses/analyses";
import { eventLinks, lightEvents, useLightsOut } from "../../workbench/analyses/lighting";
import { ResultFrame } from "../../workbench/analyses/result-frame";
import type { Feature } from "../../workbench/feature";
import { Scroller } from "../../workbench/results/scroller";
import type { Finished } from "../../workbench/results/types";
import { GROUPS } from "./analyses";
import { addGroup, chosenGroups, GroupChooser, selectedGroup } from "./choosing";
import { type GroupRow, GroupsSummary, GroupTable } from "./figures";

const PAGE_SIZE = 50;
/** With fewer, the importance of single events is taken in at a glance. */
const MANY_EVENTS = 30;

const hasTypes = (model: Model) => countOf(model.component_types) > 0;

function Groups({ analysis }: { analysis: Finished<"groups"> }) {
  const [selected, select] = useState<GroupRow | null>(null);
  useLightsOut();
  const onSelect = (row: GroupRow | null) => {
    select(row);
    lightEvents(row?.events, analysis.options);
  };
  return (
    <Scroller>
      <GroupTable
        result={analysis.result}
        pageSize={PAGE_SIZE}
        describe={eventLinks.describe}
        {...{ selected, onSelect }}
      />
    </Scroller>
  );
}

const GroupsTab = () => (
  <ResultFrame
    kind="groups"
    controls={<GroupChooser />}
    empty="Add a group to see how much its events matter together: type a name pattern, choose an attribute or a component type, or select events in the diagram."
    summary={(result) => <GroupsSummary result={result} />}
  >
    {(_result, _id, analysis) => <Groups analysis={analysis} />}
  </ResultFrame>
);

export const groups: Feature = {
  order: 35,
  analyses: [
    {
      ...GROUPS,
      ownOptions: () => ({ groups: chosenGroups.value }),
      shown: (model) => hasTypes(model) || chosenGroups.value.length > 0,
    },
  ],
  tabs: [
    {
      id: "groups",
      label: "Groups",
      question: "why",
      Panel: GroupsTab,
      shown: (model) => hasBeenRun("cut-sets") && (hasTypes(model) || countOf(model.events) >= MANY_EVENTS),
    },
  ],
  actions: [
    {
      group: "Analysis",
      id: "group-importance",
      label: "Importance as a group",
      icon: Boxes,
      forSeveral: true,
      enabled: () => canAnalyse.value,
      run: () => {
        const selected = selectedGroup();
        bottomTab.value = "groups";
        if (selected) addGroup(selected);
      },
    },
  ],
};
