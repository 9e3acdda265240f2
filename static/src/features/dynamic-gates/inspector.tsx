/** What the inspector adds for a dynamic gate, and for an event that is a spare. */
import { isConstraint, spareGatesOver, type Warmth, warmthOf } from "../../model/dynamic";
import { isDynamic } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { live } from "../../store/live";
import { Notice } from "../../ui/feedback";
import { NumberField, Segmented } from "../../ui/fields";
import { shortcutOf } from "../../workbench/actions/action";
import { actionNamed } from "../../workbench/actions/keyboard";
import { InspectorSection } from "../../workbench/views/inspector-section";
import { MEANINGS, NO_OUTPUT, namesOf } from "./wording";

export function DynamicGateSection({ id }: { id: string }) {
  const gate = doc.value.gates[id];
  if (!isDynamic(gate?.type)) return null;
  const unordered = live.value?.as_and ?? {};
  const setProbability = (given: number | null) =>
    edit(`Change ${gate.name}`, (draft) => draft.patch("gates", id, { probability: given === 1 ? null : given }));
  return (
    <InspectorSection title="What it does">
      <p>{MEANINGS[gate.type]}</p>
      {isConstraint(gate) && <p class="muted">{NO_OUTPUT}</p>}
      {Object.hasOwn(unordered, id) && (
        <Notice tone="warning">
          Computed as AND, whatever the order, because it holds {unordered[id]}. That is conservative, except under a
          negation.
        </Notice>
      )}
      {gate.type === "functional-dependency" && (
        <NumberField
          label="Probability that the trigger fails them"
          hint="It fails all of them, or none."
          value={gate.probability ?? 1}
          min={0}
          max={1}
          disabled={readOnly.value}
          onCommit={setProbability}
        />
      )}
      {gate.type !== "mutual-exclusion" && !readOnly.value && (
        <p class="field-note">
          To change the order, drag an input, or select it and press <kbd>{shortcutOf(actionNamed("move-left"))}</kbd>.
        </p>
      )}
    </InspectorSection>
  );
}

const WARMTHS: Record<Warmth, { label: string; dormancy: number; meaning: string }> = {
  cold: { label: "Cold", dormancy: 0, meaning: "It cannot fail until it is used." },
  warm: { label: "Warm", dormancy: 0.5, meaning: "Until it is used, it fails at this share of its rate." },
  hot: { label: "Hot", dormancy: 1, meaning: "It fails at its full rate, even before it is used." },
};

export function DormancySection({ id }: { id: string }) {
  const event = doc.value.events[id];
  if (!event) return null;
  const warmth = warmthOf(event);
  const set = (dormancy: number | null) =>
    edit(`Change the dormancy of ${event.name}`, (draft) => draft.patch("events", id, { dormancy: dormancy ?? 1 }));
  return (
    <InspectorSection title={`Spare for ${namesOf(doc.value, spareGatesOver(doc.value, id), 3)}`}>
      <Segmented
        label="Dormancy"
        value={warmth}
        options={Object.entries(WARMTHS).map(([value, { label }]) => ({ value: value as Warmth, label }))}
        disabled={readOnly.value}
        onChange={(chosen) => chosen !== warmth && set(WARMTHS[chosen].dormancy)}
      />
      {warmth === "warm" && (
        <NumberField
          label="Dormancy factor"
          value={event.dormancy}
          min={0}
          max={1}
          required
          disabled={readOnly.value}
          onCommit={set}
        />
      )}
      <p class="field-note">
        {event.failure?.model === "probability"
          ? "A fixed probability is a failure at time 0, so its dormancy changes nothing."
          : WARMTHS[warmth].meaning}
        {warmth !== "hot" && " The value on its box is as if it were in use from the start."}
      </p>
    </InspectorSection>
  );
}
