/** The inspector's failure data, of one event or of all that are selected. */
import { hasField } from "../../model/failure-models";
import { basisOf } from "../../model/time";
import type { Failure, ModelEvent } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { live } from "../../store/live";
import { Checkbox } from "../../ui/fields";
import { plural } from "../../ui/format";
import { Frequency, frequencyLabel, meaningOf } from "../../ui/meaning";
import { Value } from "../../ui/value";
import { InspectorSection } from "../../workbench/views/inspector-section";
import { SeveralFailures } from "./failure-fields";

const isFixed = (failure: Failure) => failure.model === "probability" || failure.model === "frequency";
const hasRate = ({ failure }: ModelEvent) => hasField(failure, "rate") || failure?.model === "weibull";

function PointValue({ id, failure }: { id: string; failure: Failure }) {
  const [now, time] = [live.value?.events[id], basisOf(doc.value, live.value)];
  if (isFixed(failure) && Object.values(failure).some((value) => typeof value === "number")) return null;
  return (
    <>
      <p class="point-value row">
        <span class="grow muted">{isFixed(failure) ? "Point value" : meaningOf(now?.measure, time)}</span>
        <Value value={now?.value} measure={now?.measure} />
      </p>
      {typeof now?.failure_frequency === "number" && (
        <p class="row">
          <span class="grow muted">{frequencyLabel(time)}</span>
          <Frequency perHour={now.failure_frequency} />
        </p>
      )}
    </>
  );
}

export function SelectionFailures({ ids: selected }: { ids: string[] }) {
  const able = selected.flatMap((id) => {
    const event = doc.value.events[id];
    return event && event.type !== "house" ? { ...event, id } : [];
  });
  const initiating = able.every(({ type }) => type === "initiating");
  const events = able.filter(({ type }) => initiating || type !== "initiating");
  const [first] = events;
  if (!first) return null;
  const subject = events.length > 1 ? plural(events.length, "event") : first.name;
  const change = (fields: (at: number) => Partial<ModelEvent>, how?: { amend: boolean }) =>
    edit(
      `Change the failure data of ${subject}`,
      (draft) => {
        for (const [at, { id }] of events.entries()) draft.patch("events", id, fields(at));
      },
      how,
    );
  return (
    <InspectorSection title={selected.length > 1 ? `Failure data of ${subject}` : "Failure data"}>
      <SeveralFailures
        key={events.map(({ id }) => id).join()}
        failures={events.map(({ failure }) => failure)}
        initiating={initiating}
        disabled={events.every((event) => event.component_type)}
        onChange={(failures, how) => change((at) => ({ failure: failures[at] }), how)}
      />
      {(events.every(hasRate) || events.some(({ enabler }) => enabler)) && (
        <Checkbox
          label="Enabler: it matters only if down before another event fails"
          disabled={readOnly.value}
          checked={events.every(({ enabler }) => enabler)}
          onChange={(enabler) => change(() => ({ enabler }))}
        />
      )}
      {events.length === 1 && first.failure && <PointValue id={first.id} failure={first.failure} />}
    </InspectorSection>
  );
}

export const FailureSection = ({ id }: { id: string }) => <SelectionFailures ids={[id]} />;
