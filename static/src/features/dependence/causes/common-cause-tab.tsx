import { computed, signal } from "@preact/signals";
import { Expand } from "lucide-preact";
import { useLayoutEffect } from "preact/hooks";
import type { GateType } from "../../../model/types";
import { doc } from "../../../store/document";
import { live } from "../../../store/live";
import { greyedEvents, openView } from "../../../store/view";
import { Button } from "../../../ui/button";
import { EmptyState } from "../../../ui/feedback";
import { jobOf } from "../../../workbench/analyses/analyses";
import { DerivedPicture, type DerivedTree, derivedView } from "../../../workbench/analyses/derived-tree";
import { eventLinks, idsOf, lightEvents, showPathsTo, useLightsOut } from "../../../workbench/analyses/lighting";
import { ResultFrame } from "../../../workbench/analyses/result-frame";
import { CutSetBrowser } from "../../../workbench/results/cut-sets/cut-set-browser";
import { EventWords } from "../../../workbench/results/event-names";
import { Scroller } from "../../../workbench/results/scroller";
import type { CauseRow, Finished } from "../../../workbench/results/types";
import { canFail } from "../../../workbench/views/list-fields";
import { CausesSummary, CausesTable, causeDescriptions, valueLabelOf } from "./cause-results";

const chosenName = signal<string | null>(null);
const chosen = computed(
  () => jobOf("common-cause").done.value?.result.causes.find((row) => row.cause === chosenName.value) ?? null,
);

const simplifiedTree = computed((): DerivedTree | null => {
  const row = chosen.value;
  if (!row?.simplified.length) return null;
  return {
    title: `Simplified tree for ${row.cause}`,
    hint: "What is left once the neutral events are taken not to occur.",
    gates: row.simplified.map((gate) => ({
      ...gate,
      description: eventLinks.describe(gate.name),
      type: gate.type as GateType,
    })),
  };
});

export const SIMPLIFIED_TREE_VIEW = derivedView(simplifiedTree, "Select a cause in the Common causes tab.");

/** A larger tree would be too small to read in the panel. */
const MOST_IN_PANEL = 60;
/** Unfolding the way to more events than this would bury the tree. */
const MOST_UNFOLDED = 30;

function CauseDetail({ analysis, row }: { analysis: Finished<"common-cause">; row: CauseRow }) {
  const tree = simplifiedTree.value;
  useLightsOut();
  useLayoutEffect(() => {
    const brought = new Set(idsOf(row.events));
    const neutral = Object.entries(doc.value.events).filter(
      ([id, event]) => canFail(event) && !brought.has(id) && live.value?.events[id]?.value !== 1,
    );
    greyedEvents.value = new Set(neutral.map(([id]) => id));
  }, []);
  if (!(row.count > 0))
    return (
      <EmptyState title={`${row.cause} is not enough alone`}>
        With its neutral events working, the top cannot occur.
      </EmptyState>
    );
  return (
    <>
      <CutSetBrowser
        analysisId={analysis.id}
        solution={row}
        valueLabel={valueLabelOf(row)}
        onSelect={(set) => lightEvents(set?.events, analysis.options)}
        {...eventLinks}
      >
        <h3 class="truncate">
          Cut sets of <bdi>{row.cause}</bdi> <EventWords names={[row.cause]} describe={causeDescriptions(doc.value)} />
        </h3>
      </CutSetBrowser>
      {tree && (
        <div class="simplified">
          <Button small variant="ghost" icon={Expand} onClick={() => openView({ kind: "simplified-tree" })}>
            Simplified tree
          </Button>
          {tree.gates.flatMap((gate) => gate.inputs).length <= MOST_IN_PANEL && <DerivedPicture tree={tree} />}
        </div>
      )}
      {!tree && !!row.cut_sets[0]?.events.length && (
        <p class="result-aside muted">The simplified tree is too large to draw.</p>
      )}
    </>
  );
}

function Causes({ analysis }: { analysis: Finished<"common-cause"> }) {
  const row = chosen.value;
  const select = (next: CauseRow | null) => {
    chosenName.value = next?.cause ?? null;
    if (next) showPathsTo(idsOf(next.events.slice(0, MOST_UNFOLDED)), analysis.options);
  };
  return (
    <div class="result-split cause-results">
      <Scroller>
        <CausesTable
          result={analysis.result}
          describe={eventLinks.describe}
          describeCause={causeDescriptions(doc.value)}
          brief={row !== null}
          pageSize={50}
          selected={row}
          onSelect={select}
        />
      </Scroller>
      {row && <CauseDetail key={row.cause} analysis={analysis} row={row} />}
    </div>
  );
}

export function CommonCauseTab() {
  const none = !Object.keys(doc.value.causes).length;
  const editor = (
    <button type="button" class="link" onClick={() => openView({ kind: "causes" })}>
      {none ? "Add or import causes" : "Edit the causes"}
    </button>
  );
  return (
    <ResultFrame
      kind="common-cause"
      empty={
        none ? (
          <>This model has no common causes yet. {editor}</>
        ) : (
          "Press Run to find the causes that alone bring about the top."
        )
      }
      summary={(result) => (
        <>
          <CausesSummary result={result} />
          <p class="muted">Select a cause to grey the events that are neutral to it.</p>
          {editor}
        </>
      )}
    >
      {(_result, _id, analysis) => <Causes analysis={analysis} />}
    </ResultFrame>
  );
}
