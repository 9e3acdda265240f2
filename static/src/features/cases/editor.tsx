import { ChevronDown, Columns3, GitBranch } from "lucide-preact";
import { countOf } from "../../model/indexes";
import { doc } from "../../store/document";
import { caseId, openView, shownCase, whatIf } from "../../store/view";
import { Button, classes } from "../../ui/button";
import { Notice } from "../../ui/feedback";
import { MenuButton } from "../../ui/overlays/menu";
import { analyse, canAnalyse } from "../../workbench/analyses/analyses";
import { ResultFrame } from "../../workbench/analyses/result-frame";
import type { Feature } from "../../workbench/feature";
import { Conventions, Warnings } from "../../workbench/results/result-notes";
import { Scroller } from "../../workbench/results/scroller";
import { actionToOpen, type CollectionPage, homesIn, linkTo } from "../../workbench/views/collection-page";
import { addNamed, ElementCards } from "../../workbench/views/element-cards";
import { InspectorSection } from "../../workbench/views/inspector-section";
import { CASES } from "./analyses";
import { CaseCard } from "./case-card";
import { eventOverride, overriddenEvents } from "./overrides";
import { SideBySide } from "./side-by-side";

const PAGE: CollectionPage = { kind: "cases", label: "Cases", icon: GitBranch, of: "cases" };
const PAGE_SIZE = 50;

const hasCases = () => countOf(doc.value.cases) > 0;

function CasesView({ id }: { id: string }) {
  const run = (
    <Button small icon={Columns3} onClick={() => analyse({ kind: "cases" })}>
      Run side by side
    </Button>
  );
  return (
    <ElementCards
      collection="cases"
      title="Cases"
      icon={GitBranch}
      hint="The model, with some things otherwise."
      empty="A case is a named set of overrides, such as a train out for maintenance or a worse failure rate. The model itself stays as it is."
      focus={id}
      stem="C"
      Card={CaseCard}
      actions={canAnalyse.value && hasCases() && run}
    />
  );
}

function CasesTab() {
  return (
    <ResultFrame kind="cases" empty="Press Run to get each top and end state under every case, beside the base.">
      {(result) => (
        <>
          <Warnings folded warnings={result.warnings} />
          <Scroller>
            <SideBySide result={result} pageSize={PAGE_SIZE} />
            <details class="notes filter-count">
              <summary>How it was made</summary>
              <Conventions result={result} />
            </details>
          </Scroller>
        </>
      )}
    </ResultFrame>
  );
}

/** It stands in the header, since a case holds for every diagram and analysis. */
function CaseSwitch() {
  const shown = shownCase.value;
  const choice = (label: string, id: string | null) => ({
    label,
    checked: id === (shown?.id ?? null),
    run: () => {
      caseId.value = id;
    },
  });
  const items = () => [
    choice("Base", null),
    ...Object.entries(doc.value.cases).map(([id, { name }]) => choice(name, id)),
    "separator" as const,
    { label: "Edit the cases", run: () => openView({ kind: "cases", id: shown?.id }) },
  ];
  return (
    <MenuButton
      class={classes("case-switch", shown && "in-force")}
      icon={GitBranch}
      title="The case that diagrams and analyses are under"
      items={items}
    >
      <span class="truncate">{shown ? `Case: ${shown.name}` : "Base case"}</span>
      <ChevronDown size={13} />
    </MenuButton>
  );
}

const overrideOf = (id: string) => shownCase.value && eventOverride(doc.value, shownCase.value, id);

const OverrideNote = ({ id }: { id: string }) => (
  <InspectorSection>
    <Notice tone="warning">
      In the case <bdi>{shownCase.value?.name}</bdi>: {overrideOf(id)}. The fields here are those of the base.
    </Notice>
  </InspectorSection>
);

function keepWhatIf(): void {
  const assumed = [...(whatIf.value ?? [])].filter(([id]) => doc.value.events[id]);
  const { states, failures, parameter_values } = shownCase.value ?? {};
  const id = addNamed("cases", "C", {
    states: { ...states, ...Object.fromEntries(assumed) },
    failures,
    parameter_values,
  });
  if (!id) return;
  whatIf.value = null;
  openView({ kind: "cases", id });
}

export const cases: Feature = {
  order: 85,
  views: { cases: { Main: CasesView } },
  homes: homesIn([PAGE]),
  sidebarLinks: [linkTo(PAGE)],
  analyses: [{ ...CASES, ownOptions: () => ({ case: undefined }) }],
  tabs: [{ id: "cases", label: "Cases", question: "what-if", Panel: CasesTab, shown: hasCases }],
  headerItems: [{ Component: CaseSwitch, shown: hasCases, order: 0 }],
  inspectorSections: [{ Component: OverrideNote, shown: (_, id) => !!overrideOf(id), order: 0 }],
  actions: [
    actionToOpen(PAGE),
    {
      group: "Analysis",
      id: "keep-what-if",
      label: "Keep the what-if as a case",
      icon: GitBranch,
      edits: true,
      enabled: () => !!whatIf.value?.size,
      run: keepWhatIf,
    },
  ],
  marks: () =>
    overriddenEvents(shownCase.value ?? { name: "" }).map((id) => [
      id,
      { kind: "note", tone: "warning", text: "C", title: `In this case: ${overrideOf(id)}` },
    ]),
};
