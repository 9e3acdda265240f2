/** The inspector's failure data. */
import { useState } from "preact/hooks";
import type { Expression, Failure, ModelEvent } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { live } from "../../store/live";
import { Notice } from "../../ui/feedback";
import { Select } from "../../ui/fields";
import { Value } from "../../ui/value";
import { InspectorSection } from "../../workbench/views/inspector-section";
import { ExpressionField, type ExpressionFieldProps } from "./expression-field";

/** One with a placeholder may be left empty. */
type Quantity = Pick<ExpressionFieldProps, "label" | "dimension" | "positive" | "placeholder">;
type Values = Record<string, Expression | null | undefined>;

const rate: Quantity = { label: "Failure rate", dimension: "rate" };

const MODELS: Record<Failure["model"], { label: string; quantities: Record<string, Quantity> }> = {
  probability: {
    label: "Fixed probability",
    quantities: { probability: { label: "Probability", dimension: "probability" } },
  },
  frequency: { label: "Fixed frequency", quantities: { frequency: { label: "Frequency", dimension: "frequency" } } },
  rate: {
    label: "Constant rate",
    quantities: { rate, time: { label: "Exposure", dimension: "time", placeholder: "The mission" } },
  },
  repairable: {
    label: "Repairable",
    quantities: { rate, repair_time: { label: "Mean time to repair", dimension: "time", positive: true } },
  },
  tested: {
    label: "Periodically tested",
    quantities: {
      rate,
      interval: { label: "Test interval", dimension: "time", positive: true },
      first_test: { label: "First test", dimension: "time", placeholder: "One interval" },
    },
  },
  weibull: {
    label: "Weibull",
    quantities: {
      scale: { label: "Characteristic life", dimension: "time", positive: true },
      shape: { label: "Shape factor", dimension: "number", positive: true },
      shift: { label: "Time shift", dimension: "time", placeholder: "0" },
    },
  },
};

const missingFrom = (model: Failure["model"], values: Values): string[] =>
  Object.entries(MODELS[model].quantities).flatMap(([key, { label, placeholder }]) =>
    placeholder || (values[key] ?? null) !== null ? [] : label.toLowerCase(),
  );

function FailureData({ id, event }: { id: string; event: ModelEvent }) {
  const { failure } = event;
  // A failure model cannot be stored in part, so another one waits here until it is whole.
  const [begun, setBegun] = useState<{ model: Failure["model"]; values: Values; over: typeof failure } | null>(null);
  const unfinished = begun?.over === failure ? begun : null;
  const model = unfinished?.model ?? failure?.model ?? (event.type === "initiating" ? "frequency" : "probability");
  const values = unfinished?.values ?? ((failure ?? {}) as unknown as Values);
  const quantities = Object.entries(MODELS[model].quantities);

  const change = (next: Failure["model"], given: Values, options?: { amend: boolean }) => {
    const whole = !missingFrom(next, given).length;
    const cleared = !whole && next === failure?.model && !unfinished && quantities.length === 1;
    const kept = Object.keys(MODELS[next].quantities).flatMap((key) =>
      (given[key] ?? null) === null ? [] : [[key, given[key]]],
    );
    setBegun(whole || cleared ? null : { model: next, values: given, over: failure });
    if (!whole && !cleared) return;
    const stored = whole ? (Object.fromEntries([["model", next], ...kept]) as Failure) : null;
    edit(
      `Change the failure data of ${event.name}`,
      (draft) => draft.patch("events", id, { failure: stored }),
      options,
    );
  };

  // An initiating event takes no value from a model that depends on time.
  const suits = (value: Failure["model"]) =>
    event.type === "initiating" ? value === "frequency" || value === "probability" : value !== "frequency";
  const options = (Object.keys(MODELS) as Failure["model"][])
    .filter((value) => value === model || suits(value))
    .map((value) => ({ value, label: MODELS[value].label }));
  const now = live.value?.events[id];
  const stated = quantities.length === 1 && typeof values[model] === "number";
  return (
    <InspectorSection title="Failure data">
      <Select
        label="Failure model"
        disabled={readOnly.value}
        value={model}
        options={options}
        onChange={(next) => change(next, values)}
      />
      {quantities.map(([key, quantity]) => (
        <ExpressionField
          {...quantity}
          key={key}
          required={!quantity.placeholder && quantities.length > 1 && !unfinished && Boolean(failure)}
          value={values[key]}
          onChange={(value, how) => change(model, { ...values, [key]: value }, how)}
        />
      ))}
      {unfinished && (
        <Notice tone="warning">
          Enter the {missingFrom(model, values).join(" and the ")}.
          {failure && " Until then the event keeps its old data."}
        </Notice>
      )}
      {failure && !unfinished && !stated && (
        <p class="point-value row">
          <span class="grow muted">
            {model === "frequency" || model === "probability" ? "Point value" : "At the mission time"}
          </span>
          <Value value={now?.value} measure={now?.measure} />
        </p>
      )}
    </InspectorSection>
  );
}

export function FailureSection({ id }: { id: string }) {
  const event = doc.value.events[id];
  return event && event.type !== "house" ? <FailureData key={id} id={id} event={event} /> : null;
}
