/** MOCUS and MICSUP, one step at a time. */
import { ChevronLeft, ChevronRight } from "lucide-preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { idOf } from "../../model/names";
import { doc } from "../../store/document";
import { litGate } from "../../store/view";
import { Button } from "../../ui/button";
import { Segmented } from "../../ui/fields";
import { plural } from "../../ui/format";
import { analyse } from "../../workbench/analyses/analyses";
import { eventLinks, showPathsTo, useLightsOut } from "../../workbench/analyses/lighting";
import { ResultFrame } from "../../workbench/analyses/result-frame";
import { workingAlgorithm } from "../../workbench/analyses/settings";
import { CutSetTable } from "../../workbench/results/cut-sets/cut-set-table";
import { Scroller } from "../../workbench/results/scroller";
import { Headline } from "../../workbench/results/solution-summary";
import type { Finished } from "../../workbench/results/types";
import { StepRows } from "./working-step";

const METHODS = {
  mocus: "MOCUS works down from the top in a table: an AND gate widens its row, and an OR gate splits it.",
  micsup: "MICSUP works up from the events: each gate is replaced by its inputs' cut sets, and then reduced.",
};

function Stepper({ analysis }: { analysis: Finished<"working"> }) {
  const { steps, cut_sets: cutSets } = analysis.result;
  const [index, setIndex] = useState(0);
  const step = steps[index];
  const last = index >= steps.length - 1;
  useLightsOut();
  useLayoutEffect(() => {
    const gate = idOf(doc.value, step?.gate ?? "");
    litGate.value = gate ?? null;
    if (gate) showPathsTo([gate], analysis.options);
  }, [step]);
  const isGate = (name: string) =>
    [name, name.replace(/^-/, "")].some((each) => doc.value.gates[idOf(doc.value, each) ?? ""]);
  return (
    <>
      <div class="result-toolbar row">
        <Button small icon={ChevronLeft} disabled={index === 0} onClick={() => setIndex(index - 1)}>
          Back
        </Button>
        <Button small icon={ChevronRight} disabled={last} onClick={() => setIndex(index + 1)}>
          Next step
        </Button>
        <input
          type="range"
          aria-label="Step"
          min={1}
          max={steps.length}
          value={index + 1}
          onInput={(event) => setIndex(event.currentTarget.valueAsNumber - 1)}
        />
        <p class="grow" role="status">
          <strong class="number">
            Step {index + 1} of {steps.length}.
          </strong>{" "}
          {step?.note}
        </p>
      </div>
      <div class="result-split">
        <Scroller>{step && <StepRows step={step} isGate={isGate} />}</Scroller>
        {last && (
          <Scroller>
            <CutSetTable cutSets={cutSets} describe={eventLinks.describe} />
          </Scroller>
        )}
      </div>
    </>
  );
}

export function WorkingTab() {
  const controls = (
    <Segmented
      label="Method"
      value={workingAlgorithm.value}
      options={[
        { value: "mocus", label: "MOCUS" },
        { value: "micsup", label: "MICSUP" },
      ]}
      onChange={(next) => {
        workingAlgorithm.value = next;
        void analyse({ kind: "working" });
      }}
    />
  );
  return (
    <ResultFrame
      kind="working"
      controls={controls}
      empty="Press Run to follow MOCUS or MICSUP through a small tree, gate by gate."
      summary={(result) => (
        <>
          <Headline label={result.top}>
            <strong>{plural(result.steps.length, "step")}</strong>
          </Headline>
          <p>{METHODS[result.algorithm]}</p>
        </>
      )}
    >
      {(_result, _id, analysis) => <Stepper analysis={analysis} />}
    </ResultFrame>
  );
}
