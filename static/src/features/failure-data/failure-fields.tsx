/** A failure model and its fields, for one event, for several at once, or for anything else that has failure data. */
import { useRef, useState } from "preact/hooks";
import { equal } from "../../model/changes";
import { splitUnit, withUnit } from "../../model/expressions";
import {
  type DangerousRate,
  dangerousRateOf,
  FAILURE_MODELS,
  type FailureModel,
  type FailureValues,
  failureFrom,
  failureOf,
  ratesFrom,
  valuesOf,
} from "../../model/failure-models";
import type { Failure } from "../../model/types";
import { readOnly } from "../../store/document";
import { NumberField, Segmented, Select } from "../../ui/fields";
import { ExpressionField } from "./expression-field";

type Data = Failure | null | undefined;
/** With `amend`, the change belongs to the edit just made. */
type How = { amend: boolean };

interface Shared {
  initiating?: boolean;
  disabled?: boolean;
}

const VARIOUS = "Various";
const RATE_FORMS = [
  { value: "two", label: "λDU and λDD" },
  { value: "coverage", label: "λD and coverage" },
] as const;

function DangerousRateFields({
  rate,
  disabled,
  onChange,
}: {
  rate: DangerousRate;
  disabled: boolean;
  onChange: (values: FailureValues) => void;
}) {
  return (
    <>
      <ExpressionField
        plain
        label="Dangerous failure rate"
        dimension="rate"
        disabled={disabled}
        value={rate.total ? withUnit(rate.total, rate.unit) : null}
        onChange={(value) => {
          const { core, unit } = splitUnit(value);
          onChange(
            typeof core === "number" ? ratesFrom({ ...rate, total: core, unit }) : { rate: null, detected_rate: null },
          );
        }}
      />
      <NumberField
        label="Diagnostic coverage"
        placeholder={rate.total ? "None" : "Enter the rate first"}
        min={0}
        max={1}
        disabled={disabled || !rate.total}
        value={rate.coverage || null}
        onCommit={(coverage) => onChange(ratesFrom({ ...rate, coverage: coverage ?? 0 }))}
      />
    </>
  );
}

interface SeveralProps extends Shared {
  failures: Data[];
  /** Gets the new failure data of each, in the same order. */
  onChange: (failures: (Failure | null)[], how?: How) => void;
}

/** A field that differs among them is empty. What is entered goes to them all, and leaves their other fields alone. */
export function SeveralFailures({ failures: stored, initiating, onChange, ...props }: SeveralProps) {
  const disabled = props.disabled || readOnly.value;
  const failures = stored.map((failure) => failureOf({ type: initiating ? "initiating" : "basic", failure }));
  const plainest = initiating ? "frequency" : "probability";
  const models = [...new Set(failures.map((failure) => failure?.model ?? plainest))];
  const model = models.length === 1 ? models[0] : undefined;
  const [asked, setAsked] = useState(false);
  const [rateForm, setRateForm] = useState<"two" | "coverage">("two");

  // Trying another model and coming back loses nothing.
  const setAside = useRef<FailureValues[]>([]);
  const chooseModel = (next: FailureModel) => {
    setAside.current = failures.map((failure, at) => {
      const own = Object.keys(FAILURE_MODELS[failure?.model ?? plainest].quantities);
      return { ...setAside.current[at], ...Object.fromEntries(own.map((key) => [key, valuesOf(failure)[key]])) };
    });
    onChange(setAside.current.map((values) => failureFrom(next, values)));
  };
  const change = (values: FailureValues, how?: How) =>
    model &&
    onChange(
      failures.map((failure) => failureFrom(model, { ...valuesOf(failure), ...values })),
      how,
    );

  const first = valuesOf(failures[0]);
  const differs = (key: string) => failures.some((failure) => !equal(valuesOf(failure)[key], first[key]));
  const quantities = Object.entries(model ? FAILURE_MODELS[model].quantities : {});
  const further = asked || quantities.some(([key, { further }]) => further && (first[key] != null || differs(key)));
  const dangerous =
    model === "tested" && further && !differs("rate") && !differs("detected_rate") && dangerousRateOf(first);
  const byCoverage = rateForm === "coverage" && dangerous;
  const shown = quantities.filter(
    ([key, quantity]) => (further || !quantity.further) && !(byCoverage && key.endsWith("rate")),
  );

  // An initiating event takes no value from a model that depends on time, and no other event is a frequency.
  const offered = (Object.keys(FAILURE_MODELS) as FailureModel[]).filter(
    (each) => each === model || (each === "frequency") === !!initiating,
  );
  const options = [
    ...(model ? [] : [{ value: "", label: VARIOUS, disabled: true }]),
    ...offered.map((value) => ({ value, label: FAILURE_MODELS[value].label })),
  ];
  return (
    <>
      {options.length > 1 && (
        <Select<string>
          label="Failure model"
          disabled={disabled}
          value={model ?? ""}
          options={options}
          onChange={(next) => chooseModel(next as FailureModel)}
        />
      )}
      {dangerous && <Segmented label="Rates given as" value={rateForm} options={RATE_FORMS} onChange={setRateForm} />}
      {byCoverage && <DangerousRateFields rate={byCoverage} disabled={disabled} onChange={change} />}
      {shown.map(([key, { label, dimension, positive, placeholder }]) => (
        <ExpressionField
          {...{ dimension, positive, disabled }}
          key={key}
          label={key === "rate" && model === "tested" && further ? "Rate of undetected failures" : label}
          placeholder={differs(key) ? VARIOUS : placeholder}
          value={differs(key) ? undefined : first[key]}
          onChange={(value, how) => change({ [key]: value }, how)}
        />
      ))}
      {shown.length < quantities.length && !further && !disabled && (
        <button type="button" class="link further-fields" onClick={() => setAsked(true)}>
          Diagnostics, test coverage, first test…
        </button>
      )}
    </>
  );
}

interface OneProps extends Shared {
  failure: Data;
  onChange: (failure: Failure | null, how?: How) => void;
}

export function FailureFields({ failure, onChange, ...shared }: OneProps) {
  return <SeveralFailures {...shared} failures={[failure]} onChange={([next = null], how) => onChange(next, how)} />;
}
