import { valuesCaption } from "../../drawing/fault-tree/figures";
import "./time.css";
import { Clock, TriangleAlert } from "lucide-preact";
import { useRef } from "preact/hooks";
import { basisOf, hasTestedEvents } from "../../model/time";
import { type Model, optionsOf, type Settings } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { live } from "../../store/live";
import { Button } from "../../ui/button";
import { NumberField, Select } from "../../ui/fields";
import { formatExact } from "../../ui/format";
import { BASES, FREQUENCY_UNITS, meaningOf } from "../../ui/meaning";
import { ActionButton } from "../../workbench/actions/action-button";

const change = (label: string, fields: Partial<Settings>) => edit(label, (draft) => draft.patchModel(fields));

export const changeBasis = (basis: keyof typeof BASES): boolean => change("Change the basis", { basis });

export function FrequencyUnitField() {
  return (
    <Select
      label="Failure frequencies"
      disabled={readOnly.value}
      value={doc.value.frequency_unit ?? "per-hour"}
      options={optionsOf(FREQUENCY_UNITS)}
      onChange={(unit) => change("Change the unit of frequencies", { frequency_unit: unit })}
    />
  );
}

export function BasisFields() {
  const [model, disabled] = [doc.value, readOnly.value];
  const { basis, period } = basisOf(model, live.value);
  return (
    <>
      <Select
        label="Basis of the values"
        disabled={disabled}
        value={basis}
        options={optionsOf(BASES)}
        onChange={changeBasis}
      />
      <div class="field-pair">
        {basis === "flight" && (
          <NumberField
            label="Flight time (h)"
            placeholder="Needed"
            positive
            disabled={disabled}
            value={model.flight_time}
            onCommit={(hours) => change("Change the flight time", { flight_time: hours })}
          />
        )}
        {basis !== "instant" && (
          <NumberField
            label="Period (h)"
            placeholder={period ? formatExact(period) : "Automatic"}
            positive
            disabled={disabled}
            value={model.period}
            onCommit={(hours) => change("Change the period", { period: hours })}
          />
        )}
        {basis !== "flight" && <FrequencyUnitField />}
      </div>
      {basis !== "instant" && !model.period && (
        <p class="field-note">The period is the mission time, lengthened to whole test intervals.</p>
      )}
    </>
  );
}

export const missesItsTests = (model: Model): boolean =>
  (model.basis ?? "instant") === "instant" && hasTestedEvents(model) && !readOnly.value;

export function OfferOfAverage() {
  return (
    <Button
      small
      class="offer-of-average"
      icon={TriangleAlert}
      title="A tested event’s probability rises and falls between its tests, so its value at one hour can be far too low"
      onClick={() => changeBasis("average")}
    >
      Use the average
    </Button>
  );
}

/** Says what the diagram's values are, and opens the settings that decide it. */
export function BasisNote() {
  const model = doc.value;
  // The period comes with the values, which are away for a moment after each edit.
  const known = useRef(live.value);
  known.current = live.value ?? known.current;
  const needsFlight = model.basis === "flight" && !model.flight_time;
  return (
    <ActionButton
      small
      action="settings"
      class="basis-note"
      title={valuesCaption(model, known.current)}
      icon={needsFlight ? TriangleAlert : Clock}
    >
      <span class="truncate">
        {needsFlight
          ? "Give the flight time"
          : meaningOf(model.basis === "flight" ? "per-flight-hour" : "probability", basisOf(model, known.current))}
      </span>
    </ActionButton>
  );
}
