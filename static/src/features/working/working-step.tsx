import "../../workbench/results/results.css";
import type { Received } from "../../api/types";
import { classes } from "../../ui/button";

export type Step = Received<"Step">;

function Row({ names, isGate }: { names: string[]; isGate?: (name: string) => boolean }) {
  if (!names.length) return <span class="muted">the empty set</span>;
  return names.map((name) => [
    <bdi key={name} class={classes("chip", isGate?.(name) && "gate")}>
      {name}
    </bdi>,
    " ",
  ]);
}

/** The table after one step of MOCUS or MICSUP: its new rows marked, and those that it removed struck out. */
export function StepRows({ step, isGate }: { step: Step; isGate?: (name: string) => boolean }) {
  const changed = new Set(step.changed);
  return (
    <ol class="step-rows" aria-label="Rows">
      {step.rows.map((names, index) => (
        <li key={index} class={classes(changed.has(index) && "changed")}>
          <span class="step-mark">{changed.has(index) && "new"}</span> <Row names={names} isGate={isGate} />
        </li>
      ))}
      {step.removed.map((names, index) => (
        <li key={`removed ${index}`} class="removed">
          <span class="step-mark">removed</span>{" "}
          <del>
            <Row names={names} isGate={isGate} />
          </del>
        </li>
      ))}
    </ol>
  );
}
