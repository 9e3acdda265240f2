/** The right-hand panel for the selected gates and events. */

import { SHAPE_ICONS, shapeOf } from "../../../drawing/fault-tree/symbols";
import { countedInputs, hasDynamicGates, isConstraint } from "../../../model/dynamic";
import { describe, nameFault, rename } from "../../../model/edits/elements";
import { elementOf } from "../../../model/graph";
import { basisOf } from "../../../model/time";
import {
  DYNAMIC_GATE_TYPES,
  EVENT_TYPES,
  type Gate,
  isDynamic,
  isGate,
  type ModelEvent,
  optionsOf,
  STATIC_GATE_TYPES,
} from "../../../model/types";
import { doc, readOnly } from "../../../store/document";
import { edit } from "../../../store/edits";
import { live, problems, wantedGates } from "../../../store/live";
import { selection, view, whatIf } from "../../../store/view";
import { Notice } from "../../../ui/feedback";
import { NumberField, Select, TextField } from "../../../ui/fields";
import { plural } from "../../../ui/format";
import { meaningOf } from "../../../ui/meaning";
import { Value } from "../../../ui/value";
import { isAvailable } from "../../../workbench/actions/action";
import { ActionButton } from "../../../workbench/actions/action-button";
import { registeredActions } from "../../../workbench/actions/keyboard";
import { ElementBlocks, entriesOf } from "../../../workbench/registry";
import { InspectorSection } from "../../../workbench/views/inspector-section";
import { setEventType, setGateType } from "../diagram/editing";
import { ModelSettings, PageInspector } from "./page-inspector";
import { WhatIfPanel } from "./what-if";

/** The dynamic gates share one entry, and a second field tells them apart. */
const GATE_OPTIONS = optionsOf({ ...STATIC_GATE_TYPES, "priority-and": "Dynamic" });

function TypeField({ element }: { element: Gate | ModelEvent }) {
  const shared = { label: "Type", class: "grow", disabled: readOnly.value };
  return isGate(element) ? (
    <Select
      {...shared}
      value={isDynamic(element.type) ? "priority-and" : element.type}
      options={GATE_OPTIONS}
      onChange={(type) => setGateType(type)}
    />
  ) : (
    <Select {...shared} value={element.type ?? "basic"} options={optionsOf(EVENT_TYPES)} onChange={setEventType} />
  );
}

function GateDetails({ id, gate }: { id: string; gate: Gate }) {
  return (
    <>
      {gate.type === "atleast" && (
        <NumberField
          label={`Inputs that must fail (k), of ${countedInputs(doc.value, gate).length}`}
          value={gate.k}
          min={1}
          max={1_000_000}
          integer
          required
          disabled={readOnly.value}
          onCommit={(k) => edit(`Change ${gate.name}`, (draft) => draft.patch("gates", id, { k }))}
        />
      )}
      {isDynamic(gate.type) && (
        <Select
          label="Dynamic gate"
          value={gate.type}
          options={optionsOf(DYNAMIC_GATE_TYPES)}
          disabled={readOnly.value}
          onChange={(type) => setGateType(type)}
        />
      )}
      {!isConstraint(gate) && <GateValue id={id} />}
    </>
  );
}

function GateValue({ id }: { id: string }) {
  const known = live.value?.gates[id];
  return (
    <>
      <div class="row">
        <span class="grow muted">{meaningOf(known?.measure, basisOf(doc.value, live.value))}, exact</span>
        <strong>
          <Value value={known?.value} measure={known?.measure} />
        </strong>
      </div>
      {live.value && !known && wantedGates.value.includes(id) && (
        <p class="field-note">
          {live.value.out_of_budget
            ? `It may be too large for a live value${hasDynamicGates(doc.value) ? ", or need a simulation" : ""}. Analyse gives it.`
            : Object.values(doc.value.events).some(({ type }) => type === "initiating")
              ? "Something under it is unfinished, or only some of its cut sets have an initiating event."
              : "It has a value once everything under it is finished."}
        </p>
      )}
    </>
  );
}

function OneElement({ id, element }: { id: string; element: Gate | ModelEvent }) {
  const Icon = SHAPE_ICONS[shapeOf(element)];
  const notes = Object.entries(element.attributes ?? {});
  return (
    <>
      <InspectorSection title={isGate(element) ? "Gate" : "Event"} action={<Icon size={18} />}>
        <TextField
          label="Description"
          multiline
          value={element.description ?? ""}
          disabled={readOnly.value}
          onCommit={(text) => edit(`Describe ${element.name}`, (draft) => describe(draft, id, text.trim()))}
        />
        <div class={element.name.length > 12 ? "stack" : "field-pair"}>
          <TextField
            label="Name"
            value={element.name}
            disabled={readOnly.value}
            validate={(name) => nameFault(doc.value, id, name)}
            onCommit={(name) => edit(`Rename ${element.name}`, (draft) => rename(draft, id, name))}
          />
          <TypeField element={element} />
        </div>
        {isGate(element) && <GateDetails id={id} gate={element} />}
      </InspectorSection>
      <ElementBlocks slot="inspectorSections" id={id} />
      {notes.length > 0 && (
        <InspectorSection title="Attributes">
          {notes.map(([name, text]) => (
            <p key={name}>
              <span class="muted">{name}</span> {text}
            </p>
          ))}
        </InspectorSection>
      )}
      {problems.value
        .filter((problem) => problem.element === id)
        .map(({ message }) => (
          <InspectorSection key={message}>
            <Notice tone="warning">{message}</Notice>
          </InspectorSection>
        ))}
    </>
  );
}

function SeveralElements({ ids }: { ids: string[] }) {
  const gates = ids.filter((id) => doc.value.gates[id]).length;
  const counts = [gates > 0 && plural(gates, "gate"), ids.length > gates && plural(ids.length - gates, "event")];
  const offered = registeredActions().filter((action) => action.forSeveral && isAvailable(action));
  return (
    <>
      {" "}
      <InspectorSection title={`${counts.filter(Boolean).join(" and ")} selected`}>
        <div class="row wrap">
          {offered.map((action) => (
            <ActionButton small key={action.id} action={action.id} variant={action.danger ? "danger" : undefined}>
              {action.label}
            </ActionButton>
          ))}
        </div>
      </InspectorSection>
      {entriesOf("selectionSections").map(({ Component }) => (
        <Component ids={ids} />
      ))}
    </>
  );
}

export function ElementInspector() {
  const ids = selection.value;
  const [id = ""] = ids;
  const element = elementOf(doc.value, id);
  const onDiagram = view.value.kind === "gate";
  if (whatIf.value && onDiagram) return <WhatIfPanel states={whatIf.value} />;
  if (ids.length > 1) return <SeveralElements ids={ids} />;
  if (element) return <OneElement key={id} id={id} element={element} />;
  return onDiagram ? <PageInspector /> : <ModelSettings />;
}
