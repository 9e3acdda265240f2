import { ElementSymbol, type Shape, shapeOf } from "../diagram/symbols";
import { DEFAULT_MISSION_TIME, EVENT_TYPES, GATE_TYPES, type Model } from "../model/types";
import { Notice } from "../ui/feedback";
import { formatCount, formatExact, plural } from "../ui/format";
import { liveValues } from "./source";
import { Details } from "./title-page";

const CONVENTIONS = [
  "Basic events are independent, except as CCF groups and dependencies say. An event that appears twice is one event.",
  "A value on a diagram is exact unless it is marked ≈. A gate with no value is unfinished, or too large to be worked out while drawing.",
  "Numbers are probabilities unless they end in /yr, and are rounded to three significant digits. None is rounded to 1.",
  "A minimal cut set is a smallest set of events that causes the top when they, and no others, occur.",
  "Each analysis states its method and any cut-off. A shortened list says so, and shortening never changes a value.",
];

const EVENT_TREE_CONVENTION =
  "A sequence is solved as one formula, with its successes, so a shared event counts once. A barrier’s head gives its own probability of failing; the branches are never multiplied.";

const MOST_PROBLEMS = 3;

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
      <p class="muted">×2 beside an event says how many gates use it.</p>
    </section>
  );
}

function Problems() {
  const problems = liveValues.value.get("")?.problems ?? [];
  if (!problems.length) return null;
  return (
    <Notice tone="warning">
      <strong>This model is unfinished: it has {plural(problems.length, "problem")}.</strong>
      {problems.slice(0, MOST_PROBLEMS).map(({ message }) => (
        <p class="truncate">{message}</p>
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
    <section id="settings" class="sheet fixed stack">
      <h2 class="sheet-heading">Settings and conventions</h2>
      <Details
        rows={[
          ["Model", size.filter(Boolean).join(", ") || "Empty"],
          ["Mission time", `${formatExact(model.mission_time ?? DEFAULT_MISSION_TIME)} hours`],
          ["Default cut-off", model.cutoff ? formatExact(model.cutoff) : "None"],
          model.hep_floor != null && ["Floor under joint HEPs", formatExact(model.hep_floor)],
          !!model.recovery_patterns?.length && ["Recovery events match", model.recovery_patterns.join(", ")],
        ]}
      />
      <Problems />
      <section>
        <h3>Conventions</h3>
        <ul class="report-conventions">
          {CONVENTIONS.map((text) => (
            <li key={text}>{text}</li>
          ))}
          {Object.keys(model.event_trees).length > 0 && <li>{EVENT_TREE_CONVENTION}</li>}
        </ul>
      </section>
      <Symbols model={model} />
    </section>
  );
}
