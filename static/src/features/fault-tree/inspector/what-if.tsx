import { ArrowUp, X } from "lucide-preact";
import { hasDynamicGates } from "../../../model/dynamic";
import { nameOf } from "../../../model/graph";
import { compareNames } from "../../../model/names";
import { doc, readOnly } from "../../../store/document";
import { type LiveValues, live } from "../../../store/live";
import { whatIf } from "../../../store/view";
import { Button, IconButton } from "../../../ui/button";
import { Badge, Notice } from "../../../ui/feedback";
import { plural } from "../../../ui/format";
import { Value } from "../../../ui/value";
import { ActionButton } from "../../../workbench/actions/action-button";
import { pageTop, reveal } from "../../../workbench/navigation/fault-tree-page";
import { ElementPicker } from "../../../workbench/views/element-picker";
import { InspectorSection } from "../../../workbench/views/inspector-section";
import { DynamicOutcome } from "../../dynamic-gates";
import { failedText, failureOrder } from "../diagram/looks";

const setOf = (ids: string[]) =>
  `{${ids
    .map((id) => nameOf(doc.value, id))
    .sort(compareNames)
    .join(", ")}}`;

function Verdict({ answer }: { answer: NonNullable<LiveValues["what_if"]> }) {
  const top = nameOf(doc.value, pageTop.value);
  // Cut sets know no order, so over dynamic gates they could contradict what the order brings about.
  if (hasDynamicGates(doc.value)) {
    return answer.cut_set ? (
      <Notice tone="danger">In this order, these failures bring about {top}.</Notice>
    ) : (
      <Notice>In this order, these failures alone do not bring about {top}.</Notice>
    );
  }
  if (!answer.cut_set) return <Notice>Not a cut set: these failures alone do not bring about {top}.</Notice>;
  if (answer.minimal)
    return <Notice tone="danger">A minimal cut set of {top}: every one of these failures is needed.</Notice>;
  const count = answer.holds_count;
  return (
    <>
      <Notice tone="danger">
        {answer.minimal === null
          ? `A cut set of ${top}. There was no time to settle whether it is minimal.`
          : `A cut set of ${top}, but not a minimal one.`}
      </Notice>
      {answer.holds.length > 0 && (
        <div>
          <p class="muted">
            It holds {count === null ? "at least " : ""}
            {plural(count ?? answer.holds.length, "minimal cut set")}
            {count !== null && count > answer.holds.length ? `, the first ${answer.holds.length} being` : ""}:
          </p>
          <ul class="held-sets">
            {answer.holds.map((ids) => (
              <li>{setOf(ids)}</li>
            ))}
          </ul>
        </div>
      )}
    </>
  );
}

/** What follows from the events taken to fail or to work. The model is not changed. */
export function WhatIfPanel({ states }: { states: ReadonlyMap<string, boolean> }) {
  const values = live.value;
  const top = values?.gates[pageTop.value];
  const chosen = [...states].filter(([id]) => doc.value.events[id]);
  const set = (next: Iterable<[string, boolean]> | null) => {
    whatIf.value = next && new Map(next);
  };
  const order = failureOrder.value;
  const without = (id: string) => chosen.filter(([other]) => other !== id);
  const failEarlier = (id: string, place: number) => {
    const before = chosen.findIndex(([other]) => order.get(other) === place - 1);
    set(without(id).toSpliced(before, 0, [id, true]));
  };
  return (
    <>
      <InspectorSection
        title="What if"
        action={<IconButton small icon={X} label="Leave what-if" onClick={() => set(null)} />}
      >
        <p class="muted">
          Click an event to fail it, again to make it work, and again to let it be. The model is not changed.
          {hasDynamicGates(doc.value) && " Events fail in the order that you give, at the start of the mission."}
        </p>
        <div class="row what-if-value">
          <span class="grow truncate">{nameOf(doc.value, pageTop.value)}</span>
          <Value value={top?.value} measure={top?.measure} />
        </div>
        {values?.what_if && chosen.some(([, failed]) => failed) && <Verdict answer={values.what_if} />}
      </InspectorSection>
      <DynamicOutcome />
      <InspectorSection
        title="Assumed"
        action={
          chosen.length > 0 && (
            <Button small variant="ghost" onClick={() => set([])}>
              Clear
            </Button>
          )
        }
      >
        {chosen.map(([id, failed]) => (
          <div key={id} class="row">
            <button
              type="button"
              class="link grow truncate"
              title={doc.value.events[id]?.description}
              onClick={() => reveal(id)}
            >
              {nameOf(doc.value, id)}
            </button>
            {(order.get(id) ?? 1) > 1 && (
              <IconButton
                small
                icon={ArrowUp}
                label={`Fail ${nameOf(doc.value, id)} earlier`}
                onClick={() => failEarlier(id, order.get(id) ?? 1)}
              />
            )}
            <Badge tone={failed ? "danger" : "success"}>{failed ? failedText(id) : "Working"}</Badge>
            <IconButton small icon={X} label={`Let ${nameOf(doc.value, id)} be`} onClick={() => set(without(id))} />
          </div>
        ))}
        <ElementPicker
          label="Fail an event"
          hideLabel
          placeholder="Fail an event by name"
          only="events"
          onPick={(id) => set([...without(id), [id, true]])}
        />
        {chosen.length > 0 && !readOnly.value && (
          <ActionButton small action="keep-what-if">
            Keep as a case
          </ActionButton>
        )}
        {order.size > 1 && !readOnly.value && (
          <p class="field-note">A case has no order: its events fail together, so its value can differ.</p>
        )}
      </InspectorSection>
    </>
  );
}
