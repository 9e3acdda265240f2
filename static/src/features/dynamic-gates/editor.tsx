import { computed } from "@preact/signals";
import { ChevronDown } from "lucide-preact";
import type { Mark } from "../../drawing/fault-tree/marks";
import { SHAPE_ICONS } from "../../drawing/fault-tree/symbols";
import { constraintsOutside, countedInputs, gatesOfType, spareGatesOver } from "../../model/dynamic";
import { nameOf } from "../../model/graph";
import { isDynamic, type Model } from "../../model/types";
import { doc } from "../../store/document";
import { live } from "../../store/live";
import { openView } from "../../store/view";
import { plural } from "../../ui/format";
import { MenuButton } from "../../ui/overlays/menu";
import type { Feature } from "../../workbench/feature";
import { pageTop } from "../../workbench/navigation/fault-tree-page";
import { DormancySection, DynamicGateSection } from "./inspector";
import { outsideCaption } from "./wording";

const outside = computed(() => constraintsOutside(doc.value, pageTop.value));

/** Leads to the constraints that change this page's values without being drawn on it. */
function OutsideConstraints() {
  const model = doc.value;
  const choices = () =>
    outside.value.map((id) => ({
      label: nameOf(model, id),
      icon: SHAPE_ICONS[model.gates[id]?.type ?? "or"],
      run: () => openView({ kind: "gate", id }),
    }));
  return (
    <MenuButton small variant="ghost" title={outsideCaption(model, pageTop.value)} items={choices}>
      {plural(outside.value.length, "constraint")} elsewhere <ChevronDown size={11} />
    </MenuButton>
  );
}

function dependentMarks(model: Model): [string, Mark][] {
  return gatesOfType(model, "functional-dependency").flatMap((id) => {
    const [trigger = "", ...dependents] = countedInputs(model, model.gates[id]);
    const title = `Dependent: ${nameOf(model, trigger)} can also fail it, through ${nameOf(model, id)}`;
    return dependents.map((event): [string, Mark] => [event, { kind: "note", tone: "accent", text: "D", title }]);
  });
}

const unorderedMarks = (): [string, Mark][] =>
  Object.entries(live.value?.as_and ?? {}).map(([id, cause]) => [
    id,
    { kind: "note", tone: "warning", text: "&", title: `Computed as AND, because it holds ${cause}` },
  ]);

const isSpare = (model: Model, id: string) =>
  id in model.events && model.events[id]?.type !== "house" && spareGatesOver(model, id).length > 0;

export const dynamicGates: Feature = {
  order: 51,
  diagramNotes: [{ Component: OutsideConstraints, shown: () => outside.value.length > 0 }],
  inspectorSections: [
    { Component: DynamicGateSection, shown: (model, id) => isDynamic(model.gates[id]?.type), order: 1 },
    { Component: DormancySection, shown: isSpare, order: 1 },
  ],
  marks: () => [...dependentMarks(doc.value), ...unorderedMarks()],
};
