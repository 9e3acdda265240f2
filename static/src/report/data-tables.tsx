/** The model's data: its events, and whatever else bears on the results. */

import type { ComponentChildren } from "preact";
import { severityText } from "../event-tree/wording";
import { formatExpression } from "../failure-data/expressions";
import { nameOf } from "../model/graph";
import { compareNames } from "../model/names";
import { EVENT_TYPES, type Expression, type Model, type ModelEvent } from "../model/types";
import { formatCount, formatExact } from "../ui/format";
import { Value } from "../ui/value";
import { liveValues } from "./source";

/** A longer table is printed whole only on request. */
export const MOST_ROWS = 1000;

/** What each field of an event's failure data is called, and the unit of a bare number in it. */
const FIELDS: Record<string, [label: string, unit: string]> = {
  probability: ["probability", ""],
  frequency: ["frequency", " per year"],
  rate: ["rate", " per hour"],
  time: ["exposure", " hours"],
  repair_time: ["repair time", " hours"],
  interval: ["tested every", " hours"],
  first_test: ["first test at", " hours"],
  scale: ["Weibull scale", " hours"],
  shape: ["shape", ""],
  shift: ["shift", " hours"],
};

function failureText(model: Model, { type, state, failure }: ModelEvent): string {
  if (type === "house") return state ? "true" : "false";
  const parts = Object.entries(failure ?? {}).flatMap(([key, value]) => {
    const [label, unit] = FIELDS[key] ?? [];
    return label
      ? `${label} ${formatExpression(model, value as Expression)}${typeof value === "number" ? unit : ""}`
      : [];
  });
  return parts.join(", ") || "none given";
}

/** Keyed by place, since the ids of barriers and sequences need differ only within a tree. */
const byPlace = <T,>(parts: T[]): Record<string, T> => Object.fromEntries(parts.entries());

function layersOf(model: Model) {
  const given = (element: string | null | undefined, label: string, value: Expression | null | undefined) =>
    element ? nameOf(model, element) : value != null && `${label} ${formatExpression(model, value)}`;
  const layers = Object.values(model.event_trees).flatMap(({ name: tree, initiator, barriers = [] }) => [
    ...(initiator ? [initiator] : []).map((it) => {
      const unit = typeof it.frequency === "number" ? " per year" : "";
      return { ...it, tree, given: (given(it.centre, "frequency", it.frequency) || "taken to exist") + unit };
    }),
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

type Column<T> = [label: string, cell: (element: T, id: string) => ComponentChildren, number?: boolean];

interface DataTableProps<T> {
  title: string;
  elements: Record<string, T>;
  columns: Column<T>[];
  whole: boolean;
}

function DataTable<T extends { name: string; description?: string }>({
  title,
  elements,
  whole,
  ...rest
}: DataTableProps<T>) {
  const all = Object.entries(elements).sort(([, a], [, b]) => compareNames(a.name, b.name));
  const rows = whole ? all : all.slice(0, MOST_ROWS);
  if (!all.length) return null;
  const described: Column<T>[] = all.some(([, { description }]) => description)
    ? [["Description", (it) => it.description]]
    : [];
  const columns: Column<T>[] = [["Name", ({ name }) => name], ...described, ...rest.columns];
  return (
    <section>
      <h3>
        {title}
        {rows.length < all.length && `: the first ${formatCount(rows.length)} of ${formatCount(all.length)}, by name`}
      </h3>
      <table class="table data-table" aria-label={title}>
        <thead>
          <tr>
            {columns.map(([label, , number]) => (
              <th key={label} class={number ? "number" : undefined}>
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([id, element]) => (
            <tr key={id}>
              {columns.map(([label, cell, number]) => (
                <td key={label} class={number ? "number" : undefined}>
                  <bdi>{cell(element, id)}</bdi>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export function DataTables({ model, whole }: { model: Model; whole: boolean }) {
  const live = liveValues.value.get("");
  const [events, parameters] = [
    new Map(Object.entries(live?.events ?? {})),
    new Map(Object.entries(live?.parameters ?? {})),
  ];
  const names = (ids: string[] = []) => ids.map((id) => nameOf(model, id)).join(", ");
  const text = (expression?: Expression | null) => (expression == null ? "–" : formatExpression(model, expression));
  return (
    <section id="data" class="sheet printed-result stack">
      <h2 class="sheet-heading">Event data</h2>
      <DataTable
        title="Events"
        whole={whole}
        elements={model.events}
        columns={[
          ["Type", ({ type = "basic", recovery }) => EVENT_TYPES[type] + (recovery ? ", recovery" : "")],
          ["Failure data", (event) => failureText(model, event)],
          ["Value", (_, id) => <Value value={events.get(id)?.value} measure={events.get(id)?.measure} />, true],
        ]}
      />
      <DataTable
        title="Parameters"
        whole={whole}
        elements={model.parameters}
        columns={[
          ["Given as", ({ value }) => text(value)],
          ["Value", (_, id) => <Value value={parameters.get(id)} />, true],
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
          ["Model", (group) => group.model],
          ["Members", ({ members }) => names(members)],
          ["Total probability", ({ probability }) => (probability == null ? "the members’ own" : text(probability))],
          ["Factors", ({ factors = [] }) => factors.map(text).join(", ")],
        ]}
      />
      <DataTable
        title="Common causes"
        whole={whole}
        elements={model.causes}
        columns={[
          ["Category", ({ category }) => category],
          ["Domain", ({ domain }) => domain?.join(", ") ?? "all"],
          ["Events listed", (cause) => names(cause.events)],
          ["Probability", ({ probability }) => text(probability), true],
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
          [
            "What happens to it",
            ({ target, source }) =>
              target
                ? `gains ${nameOf(model, target)}${source?.length ? ` and loses ${names(source)}` : ""}`
                : "is deleted",
          ],
        ]}
      />
    </section>
  );
}
