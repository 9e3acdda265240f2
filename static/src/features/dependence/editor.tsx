import { Group, Replace, Table2, UserRound, Zap } from "lucide-preact";
import type { Mark } from "../../drawing/fault-tree/marks";
import { doc } from "../../store/document";
import { bottomTab, selection, view } from "../../store/view";
import type { Action } from "../../workbench/actions/action";
import type { Feature } from "../../workbench/feature";
import { actionToOpen, type CollectionPage, homesIn, linkTo } from "../../workbench/views/collection-page";
import { canFail } from "../../workbench/views/list-fields";
import { COMMON_CAUSE, RECOVERY } from "./analyses";
import { CauseInspector, CausesView, importCauses } from "./causes/causes-view";
import { CcfGroupsView, makeGroup } from "./causes/ccf-view";
import { CommonCauseTab, SIMPLIFIED_TREE_VIEW } from "./causes/common-cause-tab";
import { COMMON_CAUSES, COMMON_CAUSES_LINK } from "./causes/place";
import { DependenceSection } from "./event-section";
import { recoveryCount } from "./recovery/recovery-marks";
import { hasDependence, TAKEN_AS_INDEPENDENT } from "./recovery/recovery-results";
import { RecoveryTab } from "./recovery/recovery-tab";
import { markRecovery, RecoveryView } from "./recovery/recovery-view";
import { RulesView } from "./rules-view";

const LINKED: CollectionPage[] = [
  { kind: "recovery", label: "Recovery", icon: UserRound, of: "dependencies", count: () => recoveryCount.value },
  { kind: "rules", label: "Cut set rules", icon: Replace, of: "substitutions" },
];

const PAGES: CollectionPage[] = [
  { kind: "causes", label: "Shared causes", icon: Zap, of: "causes" },
  { kind: "ccf-groups", label: "CCF groups", icon: Group, of: "ccf_groups" },
  ...LINKED,
];

/** The selection, if it is all events that can fail. */
const selectedEvents = () => (selection.value.every((id) => canFail(doc.value.events[id])) ? selection.value : []);
const allMarked = () => selectedEvents().length > 0 && selectedEvents().every((id) => doc.value.events[id]?.recovery);

const group = "Data";
const onSelection = { group, views: ["gate"], edits: true, inContextMenu: true, forSeveral: true };

const ACTIONS: Action[] = [
  {
    ...onSelection,
    id: "make-ccf-group",
    label: "Make a CCF group",
    icon: Group,
    enabled: () => selectedEvents().length > 1,
    run: () => makeGroup(selectedEvents()),
  },
  {
    ...onSelection,
    id: "recovery-mark",
    label: "Recovery event",
    icon: UserRound,
    enabled: () => selectedEvents().length > 0,
    checked: allMarked,
    run: () => markRecovery(selectedEvents(), !allMarked()),
  },
  { group, id: "import-causes", label: "Import common causes…", icon: Table2, edits: true, run: importCauses },
  ...PAGES.map(actionToOpen),
];

function IndependenceNote() {
  return (
    <p>
      {TAKEN_AS_INDEPENDENT}{" "}
      <button type="button" class="link" onClick={() => (bottomTab.value = "recovery")}>
        See it with dependence
      </button>
    </p>
  );
}

export const dependence: Feature = {
  order: 60,
  views: {
    causes: { Main: CausesView, Inspector: CauseInspector },
    "ccf-groups": { Main: CcfGroupsView },
    recovery: { Main: RecoveryView },
    rules: { Main: RulesView },
    "simplified-tree": SIMPLIFIED_TREE_VIEW,
  },
  homes: homesIn(PAGES),
  sidebarLinks: [COMMON_CAUSES_LINK, ...LINKED.map(linkTo)],
  analyses: [COMMON_CAUSE, RECOVERY],
  tabs: [
    {
      id: "common-cause",
      label: COMMON_CAUSES,
      question: "why",
      Panel: CommonCauseTab,
      shown: () => view.value.kind === "causes",
    },
    {
      id: "recovery",
      label: "Recovery",
      question: "what-if",
      Panel: RecoveryTab,
      shown: (model) => recoveryCount.value > 0 || hasDependence(model) || view.value.kind === "recovery",
    },
  ],
  actions: ACTIONS,
  marks: () =>
    Object.values(doc.value.ccf_groups).flatMap(({ name, members = [] }) =>
      members.map((id): [string, Mark] => [
        id,
        { kind: "note", tone: "accent", text: "CC", title: `In the CCF group ${name}` },
      ]),
    ),
  inspectorSections: [{ Component: DependenceSection }],
  valueNotes: [{ Component: IndependenceNote, shown: hasDependence }],
};
