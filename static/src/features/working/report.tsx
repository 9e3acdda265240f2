import type { ReportFeature } from "../../workbench/report/feature";
import { printing } from "../../workbench/report/feature";
import { CutSetTable } from "../../workbench/results/cut-sets/cut-set-table";
import type { Results } from "../../workbench/results/types";
import { WORKING } from "./analyses";
import { StepRows } from "./working-step";

function PrintedWorking({ result }: { result: Results["working"] }) {
  return (
    <>
      {result.steps.map((step, index) => (
        <section key={index}>
          <p class="lead-in">
            <strong>Step {index + 1}.</strong> {step.note}
          </p>
          <StepRows step={step} />
        </section>
      ))}
      <CutSetTable cutSets={result.cut_sets} />
    </>
  );
}

export const workingReport: ReportFeature = {
  order: 70,
  results: [printing(WORKING, { print: ({ result }) => <PrintedWorking result={result} /> })],
};
