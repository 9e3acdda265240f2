import { CalendarClock } from "lucide-preact";
import { hasOutput } from "../../model/dynamic";
import { failureFrom, valuesOf } from "../../model/failure-models";
import { ancestors } from "../../model/graph";
import { idOf } from "../../model/names";
import type { Model } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { Button } from "../../ui/button";
import { Notice } from "../../ui/feedback";
import { formatCount, plural } from "../../ui/format";
import { whenOf } from "../../ui/meaning";
import { analyse, canAnalyse, isStale } from "../../workbench/analyses/analyses";
import { eventLinks } from "../../workbench/analyses/lighting";
import { ResultFrame } from "../../workbench/analyses/result-frame";
import type { Feature } from "../../workbench/feature";
import { Scroller } from "../../workbench/results/scroller";
import { Headline } from "../../workbench/results/solution-summary";
import type { Finished, Results } from "../../workbench/results/types";
import { InspectorSection } from "../../workbench/views/inspector-section";
import { hasTargets, TARGETS } from "./analyses";
import { LongestInterval, TargetsTable } from "./figures";
import { TargetSection } from "./target-section";

function retest(names: string[], hours: number): void {
  edit("Change the test interval", (draft) => {
    for (const id of names.flatMap((name) => idOf(draft.base, name) ?? [])) {
      draft.patch("events", id, {
        failure: failureFrom("tested", { ...valuesOf(draft.get("events", id)?.failure), interval: hours }),
      });
    }
  });
}

/** Where the events are under several targets, only the shortest of their intervals meets them all. */
function Intervals({ analysis }: { analysis: Finished<"targets"> }) {
  const rows = analysis.result.targets.filter((row) => row.longest_interval);
  if (!rows.length) return null;
  const hours = Math.min(...rows.map((row) => row.longest_interval?.hours ?? 0));
  return (
    <Notice>
      {rows.map((row) => (
        <LongestInterval key={row.gate} row={row} />
      ))}
      {hours > 0 && !readOnly.value && !isStale(analysis) && (
        <Button small onClick={() => retest(rows[0]?.longest_interval?.events ?? [], hours)}>
          Test every {formatCount(hours)} hours
        </Button>
      )}
    </Notice>
  );
}

function Tally({ result }: { result: Results["targets"] }) {
  const count = (met: boolean | null) => result.targets.filter((row) => row.met === met).length;
  const rest = [
    count(false) && `${formatCount(count(false))} missed`,
    count(null) && `${formatCount(count(null))} not judged`,
    whenOf(result) && `Taken ${whenOf(result)}`,
  ];
  return (
    <>
      <Headline>
        <strong>
          {formatCount(count(true))} of {plural(result.targets.length, "target")} met
        </strong>
      </Headline>
      <p class="muted">{rest.filter(Boolean).join(". ")}</p>
    </>
  );
}

function TargetsTab() {
  return (
    <ResultFrame
      kind="targets"
      empty="Press Run to check every gate that has a target. Give a gate one in the inspector."
      summary={(result) => <Tally result={result} />}
    >
      {(result, _id, analysis) => (
        <>
          <Intervals analysis={analysis} />
          <Scroller>
            <TargetsTable rows={result.targets} describe={eventLinks.describe} pageSize={50} />
          </Scroller>
        </>
      )}
    </ResultFrame>
  );
}

const isTestedUnderTarget = (model: Model, id: string) =>
  valuesOf(model.events[id]?.failure).interval != null &&
  hasTargets(model) &&
  [...ancestors(model, [id])].some((gate) => model.gates[gate]?.target);

function IntervalSection({ id }: { id: string }) {
  return (
    <InspectorSection>
      <Button
        icon={CalendarClock}
        title="The longest test interval that still meets the targets above this event"
        onClick={() => analyse({ kind: "targets", longest_interval: [doc.value.events[id]?.name ?? ""] })}
      >
        Find the longest interval
      </Button>
    </InspectorSection>
  );
}

export const targets: Feature = {
  order: 52,
  analyses: [TARGETS],
  tabs: [{ id: "targets", label: "Targets", question: "how-likely", Panel: TargetsTab, shown: hasTargets }],
  inspectorSections: [
    { Component: TargetSection, shown: (model, id) => hasOutput(model, id) || !!model.gates[id]?.target, order: 42 },
    { Component: IntervalSection, shown: (model, id) => canAnalyse.value && isTestedUnderTarget(model, id) },
  ],
};
