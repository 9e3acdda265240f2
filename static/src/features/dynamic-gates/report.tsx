import {
  dynamicGatesOf,
  gatesOfType,
  hasDynamicGates,
  isConstraint,
  spareGatesOver,
  warmthOf,
} from "../../model/dynamic";
import { nameOf } from "../../model/graph";
import { DYNAMIC_GATE_TYPES, GATE_TYPES, type Gate, type Model, optionsOf } from "../../model/types";
import { formatExact } from "../../ui/format";
import { DataTable } from "../../workbench/report/data-table";
import type { ReportFeature } from "../../workbench/report/feature";
import { liveValues } from "../../workbench/report/source";
import { inputsText, MEANINGS, namesOf, OWN_VALUES } from "./wording";

const typeText = ({ type, probability }: Gate) =>
  GATE_TYPES[type] +
  (type === "functional-dependency" && probability != null ? `, with probability ${formatExact(probability)}` : "");

function DynamicTables({ model, whole }: { model: Model; whole: boolean }) {
  if (!hasDynamicGates(model)) return null;
  const dynamic = new Set(dynamicGatesOf(model));
  const gates = Object.entries(model.gates).filter(([id]) => dynamic.has(id));
  const spares = Object.entries(model.events).filter(
    ([id, { type }]) => type !== "house" && spareGatesOver(model, id).length,
  );
  return (
    <>
      <DataTable
        title="Dynamic gates"
        elements={Object.fromEntries(gates)}
        whole={whole}
        columns={[
          ["Type", typeText],
          ["Inputs, in order", (_, id) => inputsText(model, id)],
        ]}
      />
      <DataTable
        title="Spares"
        elements={Object.fromEntries(spares)}
        whole={whole}
        columns={[
          ["Spare for", (_, id) => namesOf(model, spareGatesOver(model, id), Infinity)],
          ["Dormancy", (event) => `${formatExact(event.dormancy ?? 1)} (${warmthOf(event)})`],
        ]}
      />
    </>
  );
}

function conventions(model: Model): (string | false)[] {
  const unordered = Object.entries(liveValues.value.get("")?.as_and ?? {});
  const dynamic = dynamicGatesOf(model);
  return [
    dynamic.length > unordered.length &&
      "Values allow for the order of failures in dynamic gates. Cut sets do not: they come from static logic that bounds those gates, and can add up to far more than the value. A gate that needs a simulation has no value on a diagram.",
    dynamic.length > unordered.length && `${OWN_VALUES}. The gates’ values allow for dormancy and dependencies.`,
    dynamic.some((id) => isConstraint(model.gates[id])) &&
      "A functional dependency, a sequence or a mutual exclusion has a dashed box and no value. It acts on its inputs in every tree, wherever it is drawn, and the gate above ignores it.",
    ...unordered.map(
      ([id, cause]) =>
        `The priority-AND ${nameOf(model, id)} is computed as AND, whatever the order of failure, because it holds ${cause}. That is conservative, except under a negation.`,
    ),
  ];
}

const terms = (model: Model): ([string, string] | false)[] => [
  ...optionsOf(DYNAMIC_GATE_TYPES)
    .filter(({ value }) => gatesOfType(model, value).length)
    .map(({ value, label }): [string, string] => [`${label} gate`, MEANINGS[value].replace(/\.$/, "")]),
  gatesOfType(model, "spare").length > 0 && [
    "Dormancy",
    "The share of its rate at which a spare fails until it is used: 0 is cold, and 1 is hot",
  ],
];

export const dynamicGatesReport: ReportFeature = {
  order: 51,
  conventions,
  terms,
  dataTables: [{ Component: DynamicTables }],
};
