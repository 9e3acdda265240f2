import { signal } from "@preact/signals";
import { ShieldCheck } from "lucide-preact";
import { treeIndex } from "../../model/graph";
import { hasTestedEvents } from "../../model/time";
import { type Model, optionsOf } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { Button } from "../../ui/button";
import { Segmented, Select } from "../../ui/fields";
import { eventLinks } from "../../workbench/analyses/lighting";
import { ResultFrame } from "../../workbench/analyses/result-frame";
import type { Feature } from "../../workbench/feature";
import { pageTop } from "../../workbench/navigation/fault-tree-page";
import { Scroller } from "../../workbench/results/scroller";
import { InspectorSection } from "../../workbench/views/inspector-section";
import { hasSafetyFunctions, SAFETY_FUNCTION } from "./analyses";
import { IntegritySummary, Sawtooth, SubsystemTable } from "./figures";
import { DEMANDS, openSafetyFunctionForm } from "./form";

const PARTS = { subsystems: "Subsystems", sawtooth: "PFD over time" };
const part = signal<keyof typeof PARTS>("subsystems");

function SafetyFunctionTab() {
  return (
    <ResultFrame
      kind="safety-function"
      empty="Press Run for PFDavg, PFH and the SIL, with each subsystem’s share and the formulas of IEC 61508-6."
      summary={(result) => <IntegritySummary result={result} describe={eventLinks.describe} />}
    >
      {(result) => (
        <>
          <div class="result-toolbar row">
            <Segmented
              label="Show"
              value={part.value}
              options={optionsOf(PARTS)}
              onChange={(next) => (part.value = next)}
            />
          </div>
          <Scroller>
            {part.value === "sawtooth" ? (
              <Sawtooth result={result} height="fill" />
            ) : (
              <SubsystemTable result={result} />
            )}
          </Scroller>
        </>
      )}
    </ResultFrame>
  );
}

function DemandSection({ id }: { id: string }) {
  const gate = doc.value.gates[id];
  return (
    <InspectorSection>
      <Select<keyof typeof DEMANDS | "">
        label="Safety function"
        disabled={readOnly.value}
        value={gate?.demand ?? ""}
        options={[{ value: "", label: "It is not one" }, ...optionsOf(DEMANDS)]}
        onChange={(demand) =>
          edit(`Change ${gate?.name}`, (draft) => draft.patch("gates", id, { demand: demand || null }))
        }
      />
    </InspectorSection>
  );
}

const mayBeFunction = (model: Model, id: string) =>
  !!model.gates[id]?.demand || (treeIndex(model.trees).has(id) && hasTestedEvents(model) && model.basis !== "flight");

const NEW = { label: "New safety function…", icon: ShieldCheck, run: () => openSafetyFunctionForm() };

const StartByForm = () => (
  <Button small variant="ghost" icon={NEW.icon} onClick={NEW.run}>
    Build a safety function by form
  </Button>
);

export const safetyFunction: Feature = {
  order: 35,
  analyses: [SAFETY_FUNCTION],
  tabs: [
    {
      id: "safety-function",
      label: "Safety function",
      question: "how-likely",
      Panel: SafetyFunctionTab,
      shown: hasSafetyFunctions,
    },
  ],
  actions: [{ ...NEW, id: "add-safety-function", group: "Build", edits: true }],
  // A safety function is listed among the fault trees, so this is only ever an offer.
  sidebarLinks: [{ Component: () => null, shown: () => false, offer: NEW }],
  diagramNotes: [
    {
      Component: StartByForm,
      order: 90,
      shown: (model) =>
        !readOnly.value &&
        treeIndex(model.trees).has(pageTop.value) &&
        !model.gates[pageTop.value]?.inputs?.length &&
        !Object.keys(model.event_trees).length,
    },
  ],
  inspectorSections: [{ Component: DemandSection, shown: mayBeFunction, order: 47 }],
};
