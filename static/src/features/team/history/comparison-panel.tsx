/** Two versions side by side: the value, the diagram, the changes in words, and the cut sets gained and lost. */
import { useSignal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import type { Change } from "../../../model/changes";
import { ancestors } from "../../../model/graph";
import { idOf } from "../../../model/names";
import { modelId } from "../../../store/document";
import { Button } from "../../../ui/button";
import { Badge, EmptyState } from "../../../ui/feedback";
import { Select } from "../../../ui/fields";
import { formatCount } from "../../../ui/format";
import { Tabs } from "../../../ui/tabs";
import { JobStatus } from "../../../workbench/analyses/job-status";
import { createJob, type Job } from "../../../workbench/analyses/jobs";
import { CutSetBrowser } from "../../../workbench/results/cut-sets/cut-set-browser";
import { Warnings } from "../../../workbench/results/result-notes";
import { ChangeDiagram } from "./change-diagram";
import { ChangeList } from "./change-list";
import { overlay } from "./difference";
import { EventTreeChanges } from "./event-tree-changes";
import { type Subject, subjectsOf } from "./subjects";
import { ValueChange } from "./value-change";
import type { Comparison } from "./versions";

type Tab = "changes" | "gained" | "lost";

/** A larger model is solved only when asked, since merely reading its history should not hold up a worker. */
const MOST_GATES_UNASKED = 300;

/** Revisions never change, so neither do these answers. */
const jobs = new Map<string, Job<"comparison">>();

function useComparisonJob({ before, after, newer }: Comparison, subject: Subject | undefined) {
  const key = `${before} ${after} ${subject?.key}`;
  const job = jobs.get(key) ?? createJob<"comparison">();
  jobs.set(key, job);
  const options = before !== after && subject?.options;
  const start = options
    ? () => job.start(modelId, { ...options, kind: "comparison", baseline: before, revision: after })
    : undefined;
  useEffect(() => {
    const fresh = !job.done.value && !job.error.value;
    if (fresh && Object.keys(newer.gates).length <= MOST_GATES_UNASKED) void start?.();
    return job.cancel;
  }, [job]);
  return { job, start };
}

function Outcome({ job, start, same }: ReturnType<typeof useComparisonJob> & { same: boolean }) {
  const done = job.done.value;
  if (done) return <ValueChange result={done.result} />;
  if (!start)
    return same ? null : <span class="muted">Only one of these versions has it, so no values are compared.</span>;
  if (job.pending.value) return <JobStatus job={job} />;
  const error = job.error.value;
  return (
    <div class="row">
      <Button small onClick={start}>
        Compare values and cut sets
      </Button>
      {error && <span class="grow muted">{error.message}</span>}
    </div>
  );
}

export function ComparisonPanel({ comparison }: { comparison: Comparison }) {
  const both = useMemo(() => overlay(comparison), [comparison]);
  const subjects = useMemo(() => subjectsOf(comparison, both), [both]);
  const chosen = useSignal<string | null>(null);
  const focus = useSignal<string | null>(null);
  const tab = useSignal<Tab>("changes");
  const subject =
    subjects.find(({ key }) => key === chosen.value) ?? subjects.find(({ changed }) => changed) ?? subjects[0];
  const { job, start } = useComparisonJob(comparison, subject);
  const done = job.done.value;

  const show = (id: string) => {
    const above = ancestors(both.model, [id]);
    const home = [subject, ...subjects].find((candidate) => candidate?.gate && above.has(candidate.gate));
    chosen.value = home?.key ?? chosen.value;
    focus.value = id;
  };
  const locate = ({ collection, id }: Change) => {
    if (collection === "gates" || collection === "events") return () => show(id);
    const home = subjects.find(({ eventTree }) => collection === "event_trees" && eventTree === id);
    return home && (() => (chosen.value = home.key));
  };
  const tabs = [
    { id: "changes" as Tab, label: "Changes", count: comparison.changes.length },
    ...(done ? (["gained", "lost"] as const) : []).map((id) => ({
      id,
      label: `Cut sets ${id}`,
      count: done?.result[id].count ?? 0,
    })),
  ];
  const side = tab.value === "changes" ? undefined : done?.result[tab.value];
  const named = (name: string) => idOf(both.model, name) ?? idOf(comparison.older, name) ?? "";
  return (
    <div class="comparison">
      {subject && (
        <div class="comparison-value row">
          <Select
            label="What to compare"
            hideLabel
            value={subject.key}
            options={subjects.map(({ key, label, changed }) => ({
              value: key,
              label: changed && subjects.length > 1 ? `${label} (edited)` : label,
            }))}
            onChange={(key) => (chosen.value = key)}
          />
          <div class="grow">
            <Outcome job={job} start={start} same={comparison.before === comparison.after} />
          </div>
        </div>
      )}
      {subject?.gate && <ChangeDiagram comparison={comparison} both={both} top={subject.gate} focus={focus.value} />}
      {subject?.eventTree && (
        <EventTreeChanges key={subject.eventTree} comparison={comparison} id={subject.eventTree} />
      )}
      {!subject && <EmptyState title="Neither version has a tree to draw" />}
      <div class="comparison-details">
        <Tabs
          label="Differences"
          tabs={tabs.map(({ id, label, count }) => ({ id, label, badge: <Badge>{formatCount(count)}</Badge> }))}
          current={side ? tab.value : "changes"}
          onChange={(id) => (tab.value = id)}
        />
        <div
          class="comparison-panel"
          role="tabpanel"
          aria-label={side ? `Cut sets ${tab.value}` : "Changes"}
          // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
          tabIndex={0}
        >
          {done && <Warnings warnings={done.result.warnings} folded />}
          {done && side ? (
            <CutSetBrowser
              analysisId={done.id}
              solution={side}
              describe={(name) => both.model.events[named(name)]?.description}
              onReveal={(name) => show(named(name))}
            />
          ) : (
            <ChangeList comparison={comparison} locate={locate} />
          )}
        </div>
      </div>
    </div>
  );
}
