/** The choices beside the report on screen. None of this is printed. */

import { signal } from "@preact/signals";
import { ArrowLeft, FileText, Play, Printer } from "lucide-preact";
import { Button } from "../../ui/button";
import { Badge, Notice } from "../../ui/feedback";
import { Checkbox } from "../../ui/fields";
import { formatCount, plural } from "../../ui/format";
import { toastError } from "../../ui/overlays/toast";
import { JobStatus } from "../../workbench/analyses/job-status";
import { MOST_ROWS } from "../../workbench/report/data-table";
import { available, cautionsOf, include, job, printed, run, titleOf, wanted } from "../../workbench/report/results";
import { modelPath, type Source, status } from "../../workbench/report/source";
import { workingNotes } from "../../workbench/results/working-notes";
import { longestTable } from "./data-tables";
import { EVENT_TREES, FAULT_TREES } from "./diagram-pages";
import { saveAsWord, savingAsWord } from "./word/save";

export const chosen = signal({ eventTrees: true, faultTrees: true, data: true, wholeTables: false });

function Missing({ source }: { source: Source }) {
  const analyses = wanted(source);
  const busy = job.pending.value !== null;
  if (!source.canAnalyse || !analyses.length) return null;
  return (
    <section class="stack">
      <div class="row">
        <h2 class="grow">Missing results</h2>
        {analyses.length > 1 && (
          <Button small icon={Play} disabled={busy} onClick={() => run(source, analyses)}>
            Run all
          </Button>
        )}
      </div>
      <JobStatus job={job} />
      {analyses.map((analysis) => (
        <div key={analysis.title} class="row">
          <span class="grow">
            <bdi>{analysis.title}</bdi> {analysis.outdated && <Badge tone="warning">out of date</Badge>}
          </span>
          <Button small disabled={busy} aria-label={`Run ${analysis.title}`} onClick={() => run(source, [analysis])}>
            Run
          </Button>
        </div>
      ))}
    </section>
  );
}

export function Panel({ source }: { source: Source }) {
  const { model } = source;
  const size = (elements: object) => Object.keys(elements).length;
  const option = (key: keyof typeof chosen.value, label: string) => (
    <Checkbox
      label={label}
      checked={chosen.value[key]}
      onChange={(on) => (chosen.value = { ...chosen.value, [key]: on })}
    />
  );
  return (
    <aside class="report-panel" aria-label="Report options">
      <a class="row" href={modelPath}>
        <ArrowLeft size={15} /> Back to the model
      </a>
      <div class="stack">
        <Button variant="primary" icon={Printer} onClick={() => print()}>
          Print or save as PDF
        </Button>
        <Button icon={FileText} disabled={savingAsWord.value} onClick={() => saveAsWord(source).catch(toastError)}>
          {savingAsWord.value ? "Making the file…" : "Save as Word"}
        </Button>
        <p class="field-note">
          It fits A4 and Letter. Leave the margins and the scale as they are, so that pages keep their numbers.
          {!model.document_number && " Give it a document number and a logo in the model’s settings."}
        </p>
        {status.value && <Notice tone={status.value.failed ? "danger" : undefined}>{status.value.text}</Notice>}
        {source.approvedEarlier && (
          <a href={`?revision=${source.approvedEarlier.revision}`}>
            Open the approved “<bdi>{source.approvedEarlier.version}</bdi>”
          </a>
        )}
      </div>
      <Missing source={source} />
      <section class="report-choices">
        <h2>Include</h2>
        {size(model.event_trees) > 0 && option("eventTrees", EVENT_TREES)}
        {size(model.gates) > 0 && option("faultTrees", `${FAULT_TREES} (${plural(size(model.gates), "gate")})`)}
        {option("data", "Event data")}
        {longestTable(model) > MOST_ROWS && option("wholeTables", `Rows past the first ${formatCount(MOST_ROWS)}`)}
        {available.value.length > 0 && (
          <Checkbox
            label="Working notes"
            checked={workingNotes.value === "printed"}
            onChange={(on) => (workingNotes.value = on ? "printed" : "left-out")}
          />
        )}
        {available.value.map((analysis) => (
          <Checkbox
            key={analysis.id}
            label={[titleOf(analysis), ...cautionsOf(analysis, source)].join(" · ")}
            checked={printed.value.some(({ id }) => id === analysis.id)}
            onChange={(on) => include(analysis.id, on).catch(toastError)}
          />
        ))}
      </section>
    </aside>
  );
}
