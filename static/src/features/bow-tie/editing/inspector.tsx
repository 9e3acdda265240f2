import { allLines, subjectName } from "../../../model/bow-ties";
import { doc, readOnly } from "../../../store/document";
import { edit } from "../../../store/edits";
import { findings } from "../../../store/live";
import { Button } from "../../../ui/button";
import { Notice } from "../../../ui/feedback";
import { Checkbox, NumberField, TextField } from "../../../ui/fields";
import { focusDiagram } from "../../../workbench/navigation/fault-tree-page";
import { ElementBlocks } from "../../../workbench/registry";
import { ElementPicker } from "../../../workbench/views/element-picker";
import { InspectorActions } from "../../../workbench/views/inspector-actions";
import { InspectorSection } from "../../../workbench/views/inspector-section";
import { CentreMeasureField } from "../../event-tree";
import { FailureSection } from "../../failure-data";
import { linkFailure } from "../edits/barriers";
import { type Card, keyOf } from "../picture/layout";
import { CARD_ACTIONS } from "./actions";
import { logicOf, NOUNS, numberOf, rename } from "./commands";
import { changeBarrier, FacetField, needsName, SlotField } from "./fields";
import { layout, openBowTie, partOf, pick, selected, typing } from "./state";

function ActionButtons({ ids }: { ids: string[] }) {
  const named = CARD_ACTIONS.filter((action) => ids.some((id) => action.id === `bow-tie-${id}`));
  return <InspectorActions actions={named} />;
}

function BarrierFacts({ card: { id } }: { card: Card }) {
  const model = doc.value;
  const barrier = model.barriers[id];
  const lines = allLines(model).filter(({ barriers }) => barriers.includes(id));
  if (!barrier) return null;
  return (
    <InspectorSection>
      {!barrier.modifier && (
        <>
          <div class="barrier-facts">
            <FacetField id={id} facet="type" class="wide" />
            <FacetField id={id} facet="effectiveness" />
            <FacetField id={id} facet="criticality" />
            <FacetField id={id} facet="condition" />
            <FacetField id={id} facet="owner" />
          </div>
          <FacetField id={id} facet="standard" />
        </>
      )}
      <TextField
        multiline
        label="Description"
        value={barrier.description ?? ""}
        disabled={readOnly.value}
        onCommit={(description) => changeBarrier(id, { description })}
      />
      <Checkbox
        label="A modifier, not a protection layer"
        checked={!!barrier.modifier}
        disabled={readOnly.value}
        onChange={(modifier) => changeBarrier(id, { modifier })}
      />
      {lines.length > 1 && <span class="field-label">Stands on {lines.length} lines</span>}
      {lines.length > 1 &&
        lines.map((line) => (
          <Button
            key={line.tree + line.id}
            variant="ghost"
            class="inspector-action"
            onClick={() => openBowTie(line.tree, keyOf(line, id))}
          >
            <bdi>{subjectName(model, line)}</bdi>
          </Button>
        ))}
    </InspectorSection>
  );
}

/** For more than a plain number: a rate and a test interval, or a fault tree that is there already. */
function MoreThanANumber({ card }: { card: Card }) {
  const logic = logicOf(card) ?? "";
  const isEvent = !!doc.value.events[logic];
  return (
    <details class="bow-tie-more" open={isEvent && !numberOf(card)}>
      <summary>More than a number</summary>
      {isEvent && <FailureSection id={logic} />}
      {card.kind === "barrier" && (
        <InspectorSection>
          <ElementPicker
            label="Fails by this gate or event"
            value={logic}
            disabled={readOnly.value}
            onPick={(gate) => edit("Link a barrier", (draft) => linkFailure(draft, card.id, gate))}
          />
        </InspectorSection>
      )}
    </details>
  );
}

function Fatalities({ id }: { id: string }) {
  return (
    <NumberField
      label="Fatalities"
      min={0}
      max={1e10}
      value={doc.value.end_states[id]?.fatalities}
      disabled={readOnly.value}
      onCommit={(fatalities) => edit("Set fatalities", (draft) => draft.patch("end_states", id, { fatalities }))}
    />
  );
}

/** With the top event selected, all of them. */
function Findings({ card }: { card: Card }) {
  const about = findings.value.filter(
    ({ line, barriers }) =>
      !card.line || barriers.includes(card.id) || (card.kind === card.line.side && line === card.line.id),
  );
  const show = ({ line, barriers }: (typeof about)[number]) => {
    const found = layout.value.cards.find(
      (each) => (!line || each.line?.id === line) && (!barriers.length || barriers.includes(each.id)),
    );
    if (found) pick(found.key);
    focusDiagram();
  };
  if (!about.length) return null;
  return (
    <InspectorSection title="Findings">
      {about.map((finding) => (
        <Notice key={finding.message} tone="warning">
          <button type="button" class="bow-tie-finding" onClick={() => show(finding)}>
            {finding.message}
          </button>
        </Notice>
      ))}
    </InspectorSection>
  );
}

export function BowTieInspector() {
  const card = selected.value;
  if (typing.value?.field === "new") {
    return (
      <InspectorSection title={`New ${typing.value.noun}`}>
        <p class="muted">Type its name. Enter finishes it, Tab goes on along the line, and Esc drops it.</p>
      </InspectorSection>
    );
  }
  const { kind, id } = card;
  const slot = numberOf(card);
  const noun = doc.value.barriers[id]?.modifier ? "modifier" : NOUNS[kind];
  return (
    <div key={card.key}>
      <InspectorSection title={noun.replace(/^./, (letter) => letter.toUpperCase())}>
        <TextField
          label="Name"
          value={card.label}
          disabled={readOnly.value}
          validate={kind === "hazard" ? undefined : needsName}
          onCommit={(name) => rename(card, name.trim().slice(0, 450))}
        />
        {slot && <SlotField slot={slot} hint={slot.label === "PFD" && "1 takes no credit for it."} />}
        {kind === "consequence" && <Fatalities id={id} />}
        {kind === "top" && card.figures > 0 && <CentreMeasureField />}
        <ActionButtons ids={["add-control", "add-factor", "open-tree", "start-tree"]} />
      </InspectorSection>
      <Findings card={card} />
      {(kind === "barrier" || kind === "control") && <BarrierFacts card={card} />}
      {(kind === "barrier" || (kind === "threat" && doc.value.events[id])) && <MoreThanANumber card={card} />}
      <ElementBlocks slot="eventTreeSections" id={partOf(card)} />
      {kind !== "top" && kind !== "hazard" && !readOnly.value && (
        <InspectorSection>
          <ActionButtons ids={["remove"]} />
        </InspectorSection>
      )}
    </div>
  );
}
