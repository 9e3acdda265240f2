import { ElementSymbol, type Shape, shapeOf } from "../../drawing/fault-tree/symbols";
import { hasDependence } from "../../features/dependence";
import { basisOf } from "../../model/time";
import { DEFAULT_MISSION_TIME, EVENT_TYPES, GATE_TYPES, type Model } from "../../model/types";
import { Notice } from "../../ui/feedback";
import { formatCount, formatExact, plural } from "../../ui/format";
import { meaningOf } from "../../ui/meaning";
import { Details } from "../../workbench/report/details";
import { reportFeatures } from "../../workbench/report/feature";
import { printed } from "../../workbench/report/results";
import { Sheet } from "../../workbench/report/sheet";
import { liveValues } from "../../workbench/report/source";
import { MEASURES } from "../../workbench/results/importance-table";

export const SETTINGS = { title: "Settings and conventions", anchor: "settings" };

const any = (elements: object) => Object.keys(elements).length > 0;

const timeOf = (model: Model) => basisOf(model, liveValues.value.get(""));

const conventionsOf = (model: Model): (string | false)[] => [
  `Basic events are independent${any(model.ccf_groups) ? ", except within a CCF group" : ""}. An event that appears twice is one event.`,
  hasDependence(model) &&
    "Dependence among recovery events and the floor under joint HEPs apply only in the recovery analysis. Every other value takes recovery events as independent.",
  "A value on a diagram is exact unless it is marked ≈. A gate with no value is unfinished, or too large to be worked out while drawing.",
  Object.values(model.substitutions).some(({ source }) => source?.length) &&
    "The values on the diagrams leave out the rules that exchange events. The results allow for them.",
  `A value with no unit is the ${meaningOf("probability", timeOf(model)).toLowerCase()}. One that ends in /yr is a frequency per year. Each distribution is taken at its mean.`,
  model.basis === "flight" &&
    "A value that ends in /FH is per flight hour: the probability at the end of a flight, over the flight’s length.",
  "Values are rounded to three significant digits, but never up to 1. The form 2.50e-4 means 2.50 × 10⁻⁴.",
  "Each analysis states its method and any cut-off. A shortened list says so, and shortening never changes a value.",
  any(model.event_trees) &&
    "A sequence is solved as one formula, with its successes, so a shared event counts once. A barrier’s head gives its own probability of failing; the branches are never multiplied.",
  ...reportFeatures().flatMap((feature) => feature.conventions?.(model) ?? []),
];

/** On screen, most of these are explained on hover. */
const termsOf = (model: Model): ([string, string] | false)[] => [
  [
    "Exact",
    "Worked out from the whole logic, by a binary decision diagram (BDD) or by variable elimination. A cut-off does not change it",
  ],
  ["Sampled", "Estimated from random states of the whole logic. Its interval holds the true value 95 times in 100"],
  [
    "Minimal cut set",
    "A smallest set of events that causes the top when they, and no others, occur. Its order is its number of events, and its value is the product of theirs",
  ],
  [
    "Rare event; share",
    "The sum of the cut sets’ values, which can exceed the exact value; a cut set’s part of that sum",
  ],
  ["MCUB", "Minimal cut set upper bound: 1 − ∏(1 − value), over the cut sets"],
  any(model.event_trees) && ["Conditional", "A sequence’s probability, given its initiating event"],
  ...Object.values(MEASURES).map(({ label, meaning }): [string, string] => [label, meaning]),
  ...reportFeatures().flatMap((feature) => feature.terms?.(model) ?? []),
];

const MOST_PROBLEMS = 10;

function Symbols({ model }: { model: Model }) {
  const used = new Set<Shape>([...Object.values(model.gates), ...Object.values(model.events)].map(shapeOf));
  if (!used.size) return null;
  const labelled = (labels: Record<string, string>, noun: string) =>
    Object.entries(labels).flatMap(([shape, label]) =>
      used.has(shape as Shape) ? { shape, label: `${label} ${noun}` } : [],
    );
  const symbols = [
    ...labelled(GATE_TYPES, "gate"),
    ...labelled(EVENT_TYPES, "event"),
    { shape: "transfer", label: "Transfer to a page" },
  ];
  const texts: Record<string, string> = { atleast: "k/n", transfer: "p.3" };
  return (
    <section>
      <h3>Symbols</h3>
      <ul class="symbols">
        {symbols.map(({ shape, label }) => (
          <li key={shape} class="row">
            <svg width={42} height={32} viewBox="-27 -2 54 41" aria-hidden="true">
              <ElementSymbol shape={shape as Shape} text={texts[shape]} />
            </svg>
            {label}
          </li>
        ))}
      </ul>
      <p class="muted">
        ×2 beside an event says how many gates use it.
        {any(model.ccf_groups) && " A tag “CCF” names the common cause group that it is in."}
      </p>
    </section>
  );
}

function Problems() {
  const problems = liveValues.value.get("")?.problems ?? [];
  if (!problems.length) return null;
  const count = plural(problems.length, "problem");
  return (
    <Notice tone="warning">
      <strong>
        {problems.some(({ blocking }) => blocking)
          ? `This model is unfinished: it has ${count}.`
          : `This model can be analysed, but it has ${count}.`}
      </strong>
      {problems.slice(0, MOST_PROBLEMS).map(({ message }, at) => (
        <p key={at}>{message}</p>
      ))}
      {problems.length > MOST_PROBLEMS && (
        <p>The editor lists the other {formatCount(problems.length - MOST_PROBLEMS)}.</p>
      )}
    </Notice>
  );
}

export function SettingsPage({ model }: { model: Model }) {
  const count = (elements: object, noun: string) =>
    Object.keys(elements).length && plural(Object.keys(elements).length, noun);
  const size = [
    count(model.trees, "fault tree"),
    count(model.event_trees, "event tree"),
    count(model.gates, "gate"),
    count(model.events, "event"),
    count(model.ccf_groups, "CCF group"),
  ];
  return (
    <Sheet id={SETTINGS.anchor} title={SETTINGS.title}>
      <Details
        rows={[
          ["Model", size.filter(Boolean).join(", ") || "Empty"],
          ["Values", meaningOf(model.basis === "flight" ? "per-flight-hour" : "probability", timeOf(model))],
          ["Mission time", `${formatExact(model.mission_time ?? DEFAULT_MISSION_TIME)} hours`],
          ["Default cut-off", model.cutoff ? formatExact(model.cutoff) : "None"],
          ...reportFeatures().flatMap((feature) => feature.settings?.(model) ?? []),
        ]}
      />
      <Problems />
      <section>
        <h3>Conventions</h3>
        <ul class="report-conventions">{conventionsOf(model).map((text) => text && <li key={text}>{text}</li>)}</ul>
      </section>
      <Symbols model={model} />
      {printed.value.length > 0 && (
        <section>
          <h3>Terms in the results</h3>
          <Details rows={termsOf(model)} />
        </section>
      )}
    </Sheet>
  );
}
