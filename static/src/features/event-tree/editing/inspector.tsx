/** The right-hand panel of an event tree: the selected head here, a selected path in path-inspector. */

import { useState } from "preact/hooks";
import { isCollecting } from "../../../model/event-tree-paths";
import { dependsOnTime } from "../../../model/time";
import type { Barrier } from "../../../model/types";
import { doc, readOnly } from "../../../store/document";
import { Notice } from "../../../ui/feedback";
import { Segmented, Select, TextField } from "../../../ui/fields";
import { plural } from "../../../ui/format";
import { ElementBlocks } from "../../../workbench/registry";
import { InspectorSection } from "../../../workbench/views/inspector-section";
import type { Cell } from "../cells";
import { changeBarrier, changeInitiator, changeTree } from "./changes";
import { LinkField, NameField, needsName, QuantityField } from "./fields";
import { ActionButtons, DescriptionField } from "./inspector-parts";
import { BranchInspector, OutcomeInspector } from "./path-inspector";
import { cell, geometry, selectedPart, shownTree, treeId } from "./selection";

const STARTS = [
  { value: "gate", label: "A fault tree’s gate (bow-tie)" },
  { value: "frequency", label: "A frequency" },
  { value: "exists", label: "Taken to exist" },
  { value: "transfer", label: "Only reached by transfer" },
] as const;
type Start = (typeof STARTS)[number]["value"];

const CENTRE_MEASURES = [
  { value: "probability", label: "How likely it is" },
  { value: "frequency", label: "How often it fails, per year" },
] as const;

export function CentreMeasureField() {
  const { initiator } = shownTree.value;
  if (!initiator?.centre || !(dependsOnTime(doc.value) || initiator.measure === "frequency")) return null;
  return (
    <Select
      label="The centre’s figure"
      value={initiator.measure ?? "probability"}
      options={CENTRE_MEASURES}
      disabled={readOnly.value}
      onChange={(measure) => changeInitiator(treeId.value, "Change the centre’s figure", { measure })}
    />
  );
}

function InitiatorInspector({ at }: { at: Cell }) {
  const [id, tree] = [treeId.value, shownTree.value];
  const { initiator } = tree;
  // Until its gate or figure is given, the model cannot tell these from "taken to exist".
  const [intended, intend] = useState<Start>(initiator?.frequency == null ? "exists" : "frequency");
  const start = !initiator
    ? "transfer"
    : initiator.centre
      ? "gate"
      : initiator.frequency != null
        ? "frequency"
        : intended;
  const choose = (next: Start) => {
    intend(next === "transfer" ? "exists" : next);
    if (next === "transfer") changeTree(id, "Remove the initiating event", (it) => ({ ...it, initiator: null }));
    else changeInitiator(id, "Change the initiating event", { centre: null, frequency: null, measure: "probability" });
  };
  const taken = (name: string) =>
    Object.values(doc.value.event_trees).some((other) => other !== tree && other.name === name.trim());
  return (
    <>
      <InspectorSection title="Event tree">
        <TextField
          label="Event tree name"
          value={tree.name}
          disabled={readOnly.value}
          validate={(name) => needsName(name) ?? (taken(name) ? "Another event tree has this name." : null)}
          onCommit={(name) => changeTree(id, "Rename an event tree", (it) => ({ ...it, name: name.trim() }))}
        />
        <DescriptionField
          of={tree}
          onCommit={(description) => changeTree(id, "Describe an event tree", (it) => ({ ...it, description }))}
        />
      </InspectorSection>
      <InspectorSection title="Initiating event">
        {initiator && <NameField cell={at} />}
        <Select label="Given as" value={start} options={STARTS} disabled={readOnly.value} onChange={choose} />
        {start === "gate" && <LinkField cell={at} />}
        {start === "gate" && <ActionButtons ids={["open-fault-tree", "start-fault-tree"]} />}
        <CentreMeasureField />
        {start === "frequency" && <QuantityField cell={at} />}
        {start === "exists" && (
          <p class="field-note">Its probability is 1, so each sequence’s value is a conditional one.</p>
        )}
        {initiator && (
          <DescriptionField
            label="Its description"
            of={initiator}
            onCommit={(description) => changeInitiator(id, "Describe the initiating event", { description })}
          />
        )}
      </InspectorSection>
    </>
  );
}

const FAILS_BY = [
  { value: "gate", label: "Fault tree" },
  { value: "probability", label: "Probability" },
] as const;

function BarrierInspector({ at, barrier }: { at: Cell; barrier: Barrier }) {
  const id = treeId.value;
  const [intended, intend] = useState<"gate" | "probability">(barrier.probability == null ? "gate" : "probability");
  const by = barrier.gate ? "gate" : barrier.probability != null ? "probability" : intended;
  const imported = geometry.value.stretches.filter((it) => it.barrier === barrier && isCollecting(it.branch)).length;
  const choose = (next: typeof by) => {
    intend(next);
    if (next !== by) changeBarrier(id, barrier.id, "Unlink a barrier", { gate: null, probability: null });
  };
  return (
    <>
      <InspectorSection title="Barrier">
        <NameField cell={at} />
        <DescriptionField
          of={barrier}
          onCommit={(description) => changeBarrier(id, barrier.id, "Describe a barrier", { description })}
        />
      </InspectorSection>
      <InspectorSection title="How it fails">
        <Segmented label="Fails by" value={by} options={FAILS_BY} disabled={readOnly.value} onChange={choose} />
        {by === "gate" ? <LinkField cell={at} /> : <QuantityField cell={at} />}
        {by === "gate" && <ActionButtons ids={["open-fault-tree", "start-fault-tree"]} />}
        {imported > 0 && (
          <Notice>
            This does not apply to {plural(imported, "imported branch", "imported branches")} with conditions or
            factors. Select one to see them.
          </Notice>
        )}
      </InspectorSection>
    </>
  );
}

export function EventTreeInspector() {
  const [at, part] = [cell.value, selectedPart.value];
  const key = `${treeId.value} ${at.key}`;
  return (
    <>
      {at.kind === "initiator" && <InitiatorInspector key={key} at={at} />}
      {at.kind === "barrier" && <BarrierInspector key={key} at={at} barrier={at.barrier} />}
      {(at.kind === "branch" || at.kind === "pass") && <BranchInspector key={key} at={at} stretch={at.stretch} />}
      {at.kind === "outcome" && <OutcomeInspector key={key} at={at} stretch={at.stretch} />}
      {part && <ElementBlocks slot="eventTreeSections" key={part} id={part} />}
    </>
  );
}
