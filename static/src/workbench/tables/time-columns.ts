/** The grid's columns for failure data that depends on time. Each appears once the model has a use for it. */
import { type Draft, Refusal } from "../../model/draft";
import { splitUnit } from "../../model/expressions";
import {
  FAILURE_MODELS,
  type FailureModel,
  failureFrom,
  failureOf,
  hasField,
  valuesOf,
} from "../../model/failure-models";
import { anyThat } from "../../model/indexes";
import { dependsOnTime, hasTestedEvents } from "../../model/time";
import type { Model, ModelEvent } from "../../model/types";
import { numberFault } from "../../ui/fields";
import { formatExact, parseNumber } from "../../ui/format";
import { formatTime, parseTime, timeFault } from "../../ui/typed-time";
import { COLUMNS, type Column, parseFlag, RATE } from "./columns";

function eventWithRates(draft: Draft, id: string): ModelEvent {
  const event = draft.get("events", id) ?? { name: "" };
  if (event.type === "house" || event.type === "initiating")
    throw new Refusal(`It is ${event.type === "house" ? "a house" : "an initiating"} event, which has none.`);
  return event;
}

/** A value typed for an event whose failure model has no such field gives it `model`. */
function fieldColumn(key: string, label: string, model: FailureModel): Column {
  const quantity = FAILURE_MODELS[model].quantities[key];
  const isTime = quantity?.dimension === "time";
  return {
    key,
    label,
    width: `${Math.max(84, 6.4 * label.length + 30)}px`,
    field: true,
    read: ({ failure }) => {
      const { core, unit } = splitUnit(valuesOf(failure)[key]);
      if (typeof core !== "number") return "";
      return isTime ? formatTime(core, unit) : !unit || unit === "per-hour" ? formatExact(core) : "";
    },
    write: (draft, id, text) => {
      const { failure } = eventWithRates(draft, id);
      const next = failure && hasField(failure, key) ? failure.model : model;
      const fault = isTime
        ? timeFault(text, FAILURE_MODELS[next].quantities[key])
        : numberFault(text, { min: 0, max: quantity?.dimension === "probability" ? 1 : Infinity });
      if (fault) throw new Refusal(fault);
      draft.patch("events", id, {
        failure: failureFrom(next, { ...valuesOf(failure), [key]: isTime ? parseTime(text) : parseNumber(text) }),
      });
    },
  };
}

const MODEL_NAMES: Record<FailureModel, string> = {
  probability: "Probability",
  frequency: "Frequency",
  rate: "Constant rate",
  repairable: "Repairable",
  tested: "Tested",
  weibull: "Weibull",
};

const MODEL: Column = {
  key: "model",
  label: "Model",
  width: "108px",
  read: (event) => {
    const failure = event.type === "house" ? null : failureOf(event);
    return failure ? MODEL_NAMES[failure.model] : "";
  },
  write: (draft, id, text) => {
    if (!text) return draft.patch("events", id, { failure: null });
    const spelt = text.toLowerCase();
    const named = (each: FailureModel) =>
      [each, MODEL_NAMES[each], FAILURE_MODELS[each].label].some((name) => name.toLowerCase().startsWith(spelt));
    const [model, another] = (Object.keys(MODEL_NAMES) as FailureModel[]).filter(named);
    if (!model || another) throw new Refusal(`The models are ${Object.values(MODEL_NAMES).join(", ").toLowerCase()}.`);
    if (model === "frequency") throw new Refusal("Enter the frequency in its own column.");
    draft.patch("events", id, { failure: failureFrom(model, valuesOf(eventWithRates(draft, id).failure)) });
  },
};

const ENABLER: Column = {
  key: "enabler",
  label: "Enabler",
  width: "76px",
  read: (event) => (event.enabler ? "Yes" : ""),
  write: (draft, id, text) => draft.patch("events", id, { enabler: parseFlag(text) }),
};

const anyWeibull = anyThat<ModelEvent>(({ failure }) => failure?.model === "weibull");
const anyExposure = anyThat<ModelEvent>(({ failure }) => valuesOf(failure).time != null);

const GROUPS: [shown: (model: Model) => boolean, columns: Column[]][] = [
  [
    dependsOnTime,
    [
      fieldColumn("interval", "Test interval, h", "tested"),
      fieldColumn("repair_time", "Repair time, h", "repairable"),
      MODEL,
    ],
  ],
  [
    hasTestedEvents,
    [
      fieldColumn("detected_rate", "Detected rate /h", "tested"),
      fieldColumn("detected_repair_time", "Its repair time, h", "tested"),
      fieldColumn("coverage", "Test coverage", "tested"),
      fieldColumn("overhaul", "Overhaul, h", "tested"),
      fieldColumn("first_test", "First test, h", "tested"),
    ],
  ],
  [({ events }) => anyExposure(events), [fieldColumn("time", "Exposure, h", "rate")]],
  [
    ({ events }) => anyWeibull(events),
    [
      fieldColumn("scale", "Weibull life, h", "weibull"),
      fieldColumn("shape", "Shape", "weibull"),
      fieldColumn("shift", "Shift, h", "weibull"),
    ],
  ],
  [dependsOnTime, [ENABLER]],
];

/** The grid's columns for this model. Those on time follow the rate. */
export const columnsOf = (model: Model): Column[] =>
  COLUMNS.toSpliced(
    COLUMNS.indexOf(RATE) + 1,
    0,
    ...GROUPS.flatMap(([shown, columns]) => (shown(model) ? columns : [])),
  );
