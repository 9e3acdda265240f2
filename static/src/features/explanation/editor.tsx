import "./explanation.css";
import { computed } from "@preact/signals";
import { ArrowLeft } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { Received } from "../../api/types";
import { Canvas } from "../../drawing/canvas/canvas";
import { Viewport } from "../../drawing/canvas/viewport";
import { LayoutPicture, TreeShapes } from "../../drawing/fault-tree/tree-picture";
import { doc } from "../../store/document";
import { openView, shownGate } from "../../store/view";
import { Button } from "../../ui/button";
import { Badge, EmptyState } from "../../ui/feedback";
import { Meaning } from "../../ui/meaning";
import { Value } from "../../ui/value";
import { isStale } from "../../workbench/analyses/analyses";
import { eventLinks, idsOf } from "../../workbench/analyses/lighting";
import type { Feature } from "../../workbench/feature";
import { InspectorSection } from "../../workbench/views/inspector-section";
import { ViewFrame } from "../../workbench/views/view-frame";
import { cameFrom, EXPLANATION, explained, waiting } from "./state";
import { type FailedTree, failedTree } from "./tree";

const NOTHING_CHOSEN = "Select a cut set in a result, and press Explain.";

const tree = computed(() => {
  const answer = explained.value?.answer;
  return answer?.path.length ? failedTree(answer, doc.peek()) : null;
});

const titleOf = (top?: string) => (top ? `How this cut set brings about ${top}` : "Explaining a cut set");

function TreeCanvas({ drawn, label }: { drawn: FailedTree; label: string }) {
  const viewport = useMemo(() => new Viewport(), []);
  return (
    <Canvas viewport={viewport} bounds={drawn.layout.bounds} label={label}>
      <TreeShapes {...drawn} />
    </Canvas>
  );
}

function Body() {
  const shown = explained.value;
  if (tree.value) return <TreeCanvas key={shown?.cutSet} drawn={tree.value} label={titleOf(shown?.answer?.top)} />;
  if (shown?.error) return <EmptyState title="It cannot be explained">{shown.error}</EmptyState>;
  if (!shown) return waiting.value ? null : <EmptyState title="No cut set is chosen">{NOTHING_CHOSEN}</EmptyState>;
  return (
    <EmptyState title={`These events alone do not bring about ${shown.answer?.top}`}>
      A rule rewrote this cut set, or it was found with successes taken as certain.
    </EmptyState>
  );
}

function ExplanationView() {
  const shown = explained.value;
  const back = (
    <Button small icon={ArrowLeft} onClick={() => openView(cameFrom.value ?? { kind: "gate", id: shownGate.value })}>
      Back to the whole tree
    </Button>
  );
  const under = shown?.analysis.options.case;
  const stale = shown && isStale(shown.analysis) && (
    <Badge tone="warning">As at revision {shown.analysis.revision}</Badge>
  );
  const hint = `Only the failed path${under ? `, under the case ${under}` : ""}.`;
  return (
    <ViewFrame flush title={titleOf(shown?.answer?.top)} switcher={stale} hint={hint} actions={back}>
      <Body />
    </ViewFrame>
  );
}

function Entry({
  name,
  description,
  step,
  children,
}: {
  name: string;
  description: string;
  step?: Received<"PathStep">;
  children?: ComponentChildren;
}) {
  const through = step?.through ?? [];
  return (
    <li>
      <div class="row">
        <span class="grow">
          {idsOf([name]).length ? (
            <button type="button" class="link" onClick={() => eventLinks.onReveal(name)}>
              <bdi>{name}</bdi>
            </button>
          ) : (
            <bdi>{name}</bdi>
          )}
        </span>
        {children}
      </div>
      <bdi class="muted">{description}</bdi>
      {through.length > 0 && (
        <details class="notes">
          <summary>
            Through <bdi>{through[0]}</bdi>
            {through.length > 1 && ` and ${through.length - 1} more`}
          </summary>
          {through.map((gate) => (
            <p key={gate}>
              <bdi>{gate}</bdi> <bdi class="muted">{eventLinks.describe(gate)}</bdi>
            </p>
          ))}
        </details>
      )}
    </li>
  );
}

function Events() {
  const shown = explained.value;
  if (!shown?.answer) return null;
  const { events, path } = shown.answer;
  const successes = path.filter(({ kind }) => kind === "success");
  const averaged = shown.analysis.result.basis !== "instant" && events.length > 1;
  return (
    <>
      <InspectorSection
        title="This cut set"
        action={
          <strong>
            <Value value={shown.cutSet.value} measure={shown.measure} />
          </strong>
        }
      >
        <Meaning measure={shown.measure} time={shown.analysis.result} />
      </InspectorSection>
      <InspectorSection title="These occur">
        <ul class="explained" aria-label="Events of the cut set">
          {events.map((event) => (
            <Entry
              key={event.name}
              {...event}
              step={path.find(({ kind, name }) => kind === "event" && name === event.name)}
            >
              <Value value={event.value} measure={event.measure} />
            </Entry>
          ))}
        </ul>
        {averaged && (
          <p class="meaning muted">
            The cut set's value is the average of the product, not the product of these averages.
          </p>
        )}
      </InspectorSection>
      {successes.length > 0 && (
        <InspectorSection title="These must not occur">
          <ul class="explained" aria-label="Successes that it needs">
            {successes.map((step) => (
              <Entry key={step.name} name={step.name} description={step.description} />
            ))}
          </ul>
          <p class="meaning muted">The cut set's value takes these successes as certain.</p>
        </InspectorSection>
      )}
    </>
  );
}

function picture() {
  if (!tree.value) throw new Error(NOTHING_CHOSEN);
  const title = titleOf(explained.value?.answer?.top);
  return { name: title, picture: <LayoutPicture title={title} {...tree.value} /> };
}

export const explanation: Feature = {
  order: 31,
  views: { [EXPLANATION]: { Main: ExplanationView, Inspector: Events, picture } },
};
