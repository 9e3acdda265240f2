/** What every result tab has: running it, its progress, and where its result came from. */
import "../results/results.css";
import { ChevronDown, Play, SlidersHorizontal } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { apiUrl } from "../../api/client";
import { treesFrom } from "../../model/event-tree-paths";
import { nameIndex } from "../../model/names";
import { COLLECTIONS } from "../../model/types";
import { doc } from "../../store/document";
import { shownCase } from "../../store/view";
import { Button, classes, IconButton } from "../../ui/button";
import { Badge, EmptyState, Notice } from "../../ui/feedback";
import { firstFew } from "../../ui/format";
import { BasisLine, ResultBasis } from "../../ui/meaning";
import { formatMoment } from "../../ui/moment";
import { openMenu } from "../../ui/overlays/menu";
import { toastError } from "../../ui/overlays/toast";
import { goTo } from "../navigation/go-to";
import { DownloadLink } from "../results/download-link";
import { Conventions, Warnings } from "../results/result-notes";
import type { Finished, Results } from "../results/types";
import {
  analyse,
  analysisOf,
  canAnalyse,
  isOfShownCase,
  isStale,
  jobOf,
  shownEventTree,
  storedAnalyses,
} from "./analyses";
import { JobStatus } from "./job-status";
import type { EditorKind } from "./kinds";
import { openOptions } from "./options-dialog";
import { departures, optionsText } from "./options-text";
import { elementOfTarget, target } from "./target";
import { TargetPicker } from "./target-picker";

type Render<K extends EditorKind> = (
  result: Results[K],
  analysisId: string,
  analysis: Finished<K>,
) => ComponentChildren;

interface ResultFrameProps<K extends EditorKind> {
  kind: K;
  /** Options that are worth having at hand. */
  controls?: ComponentChildren;
  /** What the analysis is for, shown until it has been run. */
  empty: ComponentChildren;
  /** Given this, it stands in a column beside the children, and the frame shows the warnings and conventions. */
  summary?: Render<K>;
  children: Render<K>;
}

function goToElement(id: string): void {
  const collection = COLLECTIONS.find((each) => doc.value[each][id]);
  if (collection) goTo(collection, id);
}

const MOST_EARLIER = 12;

async function chooseEarlier(anchor: HTMLElement, kind: EditorKind, current: string): Promise<void> {
  const stored = await storedAnalyses({ kind, status: "done", limit: MOST_EARLIER });
  // A summary's value is left out, because it does not say whether it is exact or what its unit is.
  const choices = stored.map(({ id, revision, top, options, created_at }) => ({
    label: [`Revision ${revision}`, top ?? options.event_tree, optionsText(options), formatMoment(created_at)]
      .filter(Boolean)
      .join(" · "),
    checked: id === current,
    run: () => void jobOf(kind).load(id),
  }));
  openMenu(anchor, choices);
}

function Origin({ analysis, kind }: { analysis: Finished; kind: EditorKind }) {
  const { id, revision, author, created_at, options, result } = analysis;
  return (
    <div class="result-origin row">
      <Button
        small
        variant="ghost"
        aria-haspopup="menu"
        disabled={jobOf(kind).pending.value !== null}
        title={`Run by ${author.name || author.username}, ${formatMoment(created_at)}, in ${result.seconds.toFixed(2)} s. Click for earlier results.`}
        onClick={(event) => chooseEarlier(event.currentTarget, kind, id).catch(toastError)}
      >
        Revision {revision}
        <ChevronDown size={13} />
      </Button>
      {isStale(analysis) && (
        <Badge tone="warning" title="The model’s logic, data or names have changed since this result was made">
          Out of date
        </Badge>
      )}
      <span class="grow" />
      <DownloadLink href={apiUrl(`/analyses/${id}/workbook`)} label="Workbook" title="This result as a spreadsheet" />
      {departures(options).map((text) => (
        <Badge key={text} tone="warning" title="Set in the options, so the result can differ from the diagram">
          {text}
        </Badge>
      ))}
    </div>
  );
}

/** A tree with no initiating event is part of those that transfer to it. */
function otherEventTree({ centres }: Results["sequences"]): { was: string; now: string } | null {
  const [model, shown, names] = [doc.value, shownEventTree(), centres.map(({ event_tree }) => event_tree)];
  if (!shown || names.includes(shown.name)) return null;
  const reached = names.flatMap((name) => treesFrom(model, nameIndex(model.event_trees).get(name) ?? ""));
  const part = !shown.initiator && reached.some((id) => model.event_trees[id] === shown);
  return part ? null : { was: firstFew(names), now: shown.name };
}

const caseText = (name?: string | null) => (name ? `the case ${name}` : "the base");

/** The names of what was analysed and of what Run would analyse now, if they differ. */
function otherSubject(analysis: Finished): { was: string; now: string } | null {
  const { options, result } = analysis;
  if (result.kind !== "cases" && !isOfShownCase(analysis))
    return { was: caseText(options.case), now: caseText(shownCase.value?.name) };
  if (result.kind === "sequences") return otherEventTree(result);
  if (!("top" in result)) return null;
  const was = options.sequence ?? options.end_state ?? result.top;
  const now = target.value && elementOfTarget(doc.value, target.value)?.name;
  return now && now !== was ? { was, now } : null;
}

function OtherSubject({ kind, was, now }: { kind: EditorKind; was: string; now: string }) {
  return (
    <Notice tone="warning">
      <div class="row wrap">
        <strong>
          This result is of <bdi>{was}</bdi>, not of <bdi>{now}</bdi>.
        </strong>
        {canAnalyse.value && (
          <Button small icon={Play} onClick={() => analyse({ kind })}>
            Run for <bdi>{now}</bdi>
          </Button>
        )}
      </div>
    </Notice>
  );
}

export function ResultFrame<K extends EditorKind>({ kind, controls, empty, summary, children }: ResultFrameProps<K>) {
  const job = jobOf(kind);
  const done = job.done.value;
  const show = (render: Render<K>) =>
    done && (
      <ResultBasis.Provider key={done.id} value={done.result}>
        {render(done.result, done.id, done)}
      </ResultBasis.Provider>
    );
  const other = done && otherSubject(done);
  const status = (
    <>
      <JobStatus job={job} onReveal={goToElement} />
      {other && !job.pending.value && <OtherSubject kind={kind} {...other} />}
    </>
  );
  const origin = done && <Origin analysis={done} kind={kind} />;
  const runner = canAnalyse.value && (
    <div class="result-runner row">
      {!analysisOf(kind).noTarget && <TargetPicker hideLabel />}
      <Button small icon={Play} onClick={() => analyse({ kind })}>
        Run
      </Button>
      <IconButton small icon={SlidersHorizontal} label="Options" onClick={() => openOptions(kind)} />
    </div>
  );
  const body = done ? (
    show(children)
  ) : job.pending.value ? null : (
    <EmptyState title={analysisOf(kind).label}>
      {canAnalyse.value ? empty : "Nobody has run this analysis yet."}
    </EmptyState>
  );
  const frame = classes("result-frame", summary && "with-summary", done && (isStale(done) || other) && "stale");
  if (!summary)
    return (
      <div class={frame} aria-busy={job.pending.value !== null}>
        <div class="result-toolbar row wrap">
          {runner}
          {controls}
          <span class="grow" />
          {done && <BasisLine time={done.result} />}
          {origin}
        </div>
        {status}
        <div class="result-main">{body}</div>
      </div>
    );
  return (
    <div class={frame} aria-busy={job.pending.value !== null}>
      <div class="result-side">
        {runner}
        {canAnalyse.value && controls}
        {origin}
        {show(summary)}
        {done && (
          <details class="notes">
            <summary>How it was made</summary>
            <Conventions result={done.result} />
          </details>
        )}
      </div>
      <div class="result-main">
        {status}
        {done && <Warnings folded warnings={done.result.warnings} />}
        {body}
      </div>
    </div>
  );
}
