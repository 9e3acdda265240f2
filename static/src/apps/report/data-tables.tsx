/** The model's data: its events, and whatever else bears on the results. */

import { severityText } from "../../features/event-tree";
import { valuingGroupOf } from "../../model/ccf";
import { meanOf } from "../../model/distributions";
import { baseUnit, formatExpression, type Unit, withUnit } from "../../model/expressions";
import { failureOf, valuesOf } from "../../model/failure-models";
import { nameOf } from "../../model/graph";
import { globMatcher } from "../../model/name-patterns";
import { byId, CCF_MODELS, EVENT_TYPES, type Expression, type Model, type ModelEvent } from "../../model/types";
import { formatExact } from "../../ui/format";
import { Value } from "../../ui/value";
import { DataTable } from "../../workbench/report/data-table";
import { reportFeatures } from "../../workbench/report/feature";
import { Sheet } from "../../workbench/report/sheet";
import { liveValues } from "../../workbench/report/source";

export const DATA = { title: "Event data", anchor: "data" };

/** What each field of an event's failure data is called, and the unit of a bare number in it. */
const FIELDS: Record<string, [label: string, unit?: Unit]> = {
  probability: ["probability"],
  frequency: ["frequency", "per-year"],
  rate: ["rate", "per-hour"],
  time: ["exposure", "hours"],
  repair_time: ["repair time", "hours"],
  interval: ["tested every", "hours"],
  first_test: ["first test at", "hours"],
  coverage: ["proof test coverage"],
  overhaul: ["overhauled every", "hours"],
  detected_rate: ["detected rate", "per-hour"],
  detected_repair_time: ["its repair time", "hours"],
  scale: ["Weibull scale", "hours"],
  shape: ["shape"],
  shift: ["shift", "hours"],
};

/** A bare number or distribution is written with the unit that it is taken in. */
function fieldText(model: Model, field: string, value: Expression): string {
  const [label, unit] = FIELDS[field] ?? [field];
  return `${label} ${formatExpression(model, withUnit(value, meanOf(value) === undefined ? undefined : unit))}`;
}

function failureText(model: Model, id: string, { type, state, failure, enabler }: ModelEvent): string {
  if (type === "house") return state ? "true" : "false";
  const values = valuesOf(failureOf({ type, failure }));
  const parts = Object.keys(FIELDS).flatMap((field) =>
    values[field] == null ? [] : fieldText(model, field, values[field]),
  );
  if (enabler) parts.push("an enabler");
  const group = valuingGroupOf(model, id);
  if (group) parts.push(`the CCF group ${group.name} gives its value`);
  return parts.join("; ") || "none given";
}

function typeTexts(model: Model): (event: ModelEvent) => string {
  const patterns = (model.recovery_patterns ?? []).map(globMatcher);
  return ({ name, type = "basic", recovery }) => {
    const marked = type !== "house" && type !== "initiating" && (recovery || patterns.some((matches) => matches(name)));
    return EVENT_TYPES[type] + (marked ? ", recovery" : "");
  };
}

function ruleEffect(model: Model, { target, source, draft }: Model["substitutions"][string]): string {
  if (!target) return draft ? "unfinished: its event is yet to be chosen" : "is deleted";
  const lost = source?.length ? ` and loses ${source.map((id) => nameOf(model, id)).join(", ")}` : "";
  return `gains ${nameOf(model, target)}${lost}`;
}

/** Keyed by place, since the ids of barriers and sequences need differ only within a tree. */
const byPlace = <T,>(parts: T[]): Record<string, T> => Object.fromEntries(parts.entries());

function layersOf(model: Model) {
  const given = (element: string | null | undefined, field: string, value: Expression | null | undefined) =>
    element
      ? `${model.gates[element] ? "gate" : "event"} ${nameOf(model, element)}`
      : value != null && fieldText(model, field, value);
  const layers = Object.values(model.event_trees).flatMap(({ name: tree, initiator: start, barriers = [] }) => [
    ...(start
      ? [{ ...start, tree, given: given(start.centre, "frequency", start.frequency) || "taken to exist" }]
      : []),
    ...barriers.map((it) => ({ ...it, tree, given: given(it.gate, "probability", it.probability) || "–" })),
  ]);
  return byPlace(layers);
}

const describedSequences = (model: Model) =>
  byPlace(
    Object.values(model.event_trees).flatMap(({ name: tree, sequences = [] }) =>
      sequences.filter(({ description }) => description).map((sequence) => ({ ...sequence, tree })),
    ),
  );

/** A diagram's caption has room for only the start of a description. */
const describedTrees = (model: Model) =>
  byPlace(
    [...Object.values(model.trees), ...Object.values(model.event_trees)].filter(({ description }) => description),
  );

export function longestTable(model: Model): number {
  const { events, parameters, end_states, ccf_groups, causes, dependencies, substitutions } = model;
  const tables = [events, parameters, end_states, ccf_groups, causes, dependencies, substitutions];
  const derived = [layersOf(model), describedSequences(model), describedTrees(model)];
  return Math.max(...[...tables, ...derived].map((rows) => Object.keys(rows).length));
}

export function DataTables({ model, whole }: { model: Model; whole: boolean }) {
  const live = liveValues.value.get("");
  const [events, parameters] = [byId(live?.events), byId(live?.parameters)];
  const names = (ids: string[] = []) => ids.map((id) => nameOf(model, id)).join(", ");
  const text = (expression?: Expression | null) => (expression == null ? "–" : formatExpression(model, expression));
  return (
    <Sheet id={DATA.anchor} title={DATA.title}>
      <DataTable
        title="Events"
        whole={whole}
        elements={model.events}
        values={Object.values(events).map(({ value }) => value)}
        columns={[
          ["Type", typeTexts(model)],
          ["Failure data", (event, id) => failureText(model, id, event)],
          ["Value", (_, id) => <Value value={events[id]?.value} measure={events[id]?.measure} />, true],
        ]}
      />
      <DataTable
        title="Parameters"
        whole={whole}
        elements={model.parameters}
        values={Object.values(parameters)}
        columns={[
          ["Given as", ({ value }) => text(value)],
          ["Point value", (_, id) => <Value value={parameters[id]} />, true],
          ["Unit", ({ value }) => baseUnit(model, value)],
        ]}
      />
      <DataTable
        title="Initiating events and barriers"
        whole={whole}
        elements={layersOf(model)}
        columns={[
          ["Event tree", ({ tree }) => tree],
          ["Given as", ({ given }) => given],
        ]}
      />
      <DataTable
        title="Sequences"
        whole={whole}
        elements={describedSequences(model)}
        columns={[["Event tree", ({ tree }) => tree]]}
      />
      <DataTable
        title="End states"
        whole={whole}
        elements={model.end_states}
        columns={[["Severity", ({ severity }) => (severity == null ? "–" : severityText(severity)), true]]}
      />
      <DataTable
        title="CCF groups"
        whole={whole}
        elements={model.ccf_groups}
        columns={[
          ["Model", (group) => CCF_MODELS[group.model] + (group.on_rates ? ", on rates" : "")],
          ["Members", ({ members }) => names(members)],
          ["Total probability", ({ probability }) => (probability == null ? "the members’ own" : text(probability))],
          [
            "Factors",
            ({ factors = [], detected_beta: detected }) =>
              factors.map(text).join(", ") + (detected == null ? "" : `; of detected failures ${text(detected)}`),
          ],
        ]}
      />
      <DataTable
        title="Common causes"
        whole={whole}
        elements={model.causes}
        columns={[
          ["Category", ({ category }) => category],
          ["Domain", ({ domain }) => (domain ? domain.join(", ") || "none" : "all")],
          ["Events listed", (cause) => names(cause.events)],
          ["Probability", ({ probability }) => text(probability), true],
        ]}
      />
      <DataTable
        title="Locations and susceptibilities"
        whole={whole}
        elements={Object.fromEntries(
          Object.entries(model.events).filter(([, it]) => it.location || it.susceptibilities?.length),
        )}
        columns={[
          ["Location", ({ location }) => location],
          ["Susceptible to", ({ susceptibilities }) => susceptibilities?.join(", ")],
        ]}
      />
      <DataTable
        title="Dependencies among recovery events"
        whole={whole}
        elements={model.dependencies}
        columns={[
          ["Events, in order", (dependency) => names(dependency.events)],
          [
            "Given as",
            ({ joint, levels = [] }) => (joint == null ? levels.join(", ") : `joint HEP ${formatExact(joint)}`),
          ],
        ]}
      />
      <DataTable
        title="Rules"
        whole={whole}
        elements={model.substitutions}
        columns={[
          [
            "A cut set that holds",
            (rule) => `${rule.minimum ? `at least ${rule.minimum}` : "all"} of ${names(rule.events)}`,
          ],
          ["What happens to it", (rule) => ruleEffect(model, rule)],
        ]}
      />
      <DataTable title="Fault trees and event trees" whole={whole} elements={describedTrees(model)} columns={[]} />
      {reportFeatures()
        .flatMap(({ dataTables = [] }) => dataTables)
        .map(({ Component }) => (
          <Component model={model} whole={whole} />
        ))}
    </Sheet>
  );
}
