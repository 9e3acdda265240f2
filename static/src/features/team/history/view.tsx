/** The history's main view: two revisions, and what differs between them. */
import "./history.css";
import { useSignal } from "@preact/signals";
import { ArrowRight, History } from "lucide-preact";
import { useEffect, useLayoutEffect } from "preact/hooks";
import { messageOf } from "../../../api/client";
import { revision } from "../../../store/document";
import { bottomTab } from "../../../store/view";
import { EmptyState, Notice } from "../../../ui/feedback";
import { Select } from "../../../ui/fields";
import { formatMoment } from "../../../ui/moment";
import { inspectorOpen } from "../../../workbench/navigation/panels";
import { isMember } from "../../../workbench/people/membership";
import { ViewFrame } from "../../../workbench/views/view-frame";
import { ComparisonPanel } from "./comparison-panel";
import { type Comparison, fetchComparison, listed, named, type Span, showRevision, span } from "./versions";

function SpanChoice({ chosen }: { chosen: Span }) {
  const known = new Map([...listed.value, ...named.value].map((entry) => [entry.revision, entry]));
  const options = [...new Set([revision.value, ...known.keys(), chosen.before, chosen.after, 1])]
    .sort((a, b) => b - a)
    .map((number) => {
      const entry = known.get(number);
      const note = entry?.version ?? (number === revision.value ? "latest" : entry && formatMoment(entry.created_at));
      return { value: String(number), label: note ? `#${number} ${note}` : `#${number}` };
    });
  const side = (end: keyof Span, label: string) => (
    <Select
      label={label}
      hideLabel
      value={String(chosen[end])}
      options={options}
      onChange={(number) => {
        span.value = { ...chosen, [end]: Number(number) };
      }}
    />
  );
  return (
    <div class="row comparison-span">
      <span class="muted">Compare</span>
      {side("before", "From revision")}
      <ArrowRight size={15} />
      {side("after", "To revision")}
    </div>
  );
}

/** What differs between two revisions. It takes the room of the result tabs, and opens the right-hand panel. */
export function ComparisonOf({ before, after }: Span) {
  const comparison = useSignal<Comparison | null>(null);
  const error = useSignal<string | null>(null);
  useLayoutEffect(() => {
    // The results of the latest revision would be mistaken for these versions'.
    const tab = bottomTab.value;
    bottomTab.value = null;
    inspectorOpen.value = true;
    // A page that was opened here by a link restores its last result a moment later.
    const stop = bottomTab.subscribe(() => {
      if (!navigator.userActivation.isActive) bottomTab.value = null;
    });
    return () => {
      stop();
      bottomTab.value ??= tab;
    };
  }, []);
  useEffect(() => {
    const stop = new AbortController();
    error.value = null;
    fetchComparison({ before, after }, stop.signal).then(
      (found) => {
        comparison.value = found;
      },
      (fault) => {
        if (!stop.signal.aborted) error.value = messageOf(fault);
      },
    );
    return () => stop.abort();
  }, [before, after]);
  const shown = comparison.value;
  if (error.value) return <Notice tone="danger">{error.value}</Notice>;
  if (shown?.before !== before || shown.after !== after) return <EmptyState title="Reading the revisions…" />;
  return <ComparisonPanel key={`${before} ${after}`} comparison={shown} />;
}

function Revisions() {
  useLayoutEffect(() => {
    showRevision(revision.value);
    return () => {
      span.value = null;
    };
  }, []);
  const chosen = span.value;
  return (
    <ViewFrame title="History" flush actions={chosen && <SpanChoice chosen={chosen} />}>
      {chosen && <ComparisonOf {...chosen} />}
    </ViewFrame>
  );
}

export function HistoryView() {
  return isMember.value ? <Revisions /> : <EmptyState icon={History} title="Only members see the history" />;
}
