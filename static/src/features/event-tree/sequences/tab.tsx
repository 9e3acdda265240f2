/** The Sequences tab. What is selected in it is lit in the event tree and the bow-tie. */
import "./sequences.css";
import { signal } from "@preact/signals";
import { TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { sequencesFrom, treesFrom } from "../../../model/event-tree-paths";
import { nameIndex } from "../../../model/names";
import { doc } from "../../../store/document";
import { openView } from "../../../store/view";
import { EmptyState } from "../../../ui/feedback";
import { Checkbox, Segmented } from "../../../ui/fields";
import { jobOf } from "../../../workbench/analyses/analyses";
import { useLightsOut } from "../../../workbench/analyses/lighting";
import { ResultFrame } from "../../../workbench/analyses/result-frame";
import { changeSettings, settings } from "../../../workbench/analyses/settings";
import { ResultNotes } from "../../../workbench/results/result-notes";
import { Scroller } from "../../../workbench/results/scroller";
import type { Finished } from "../../../workbench/results/types";
import { EVENT_TREE, light, litOutcome, treeId } from "../editing/selection";
import { endsIn, type Outcome } from "../lighting";
import { BarrierChart, EndStateChart, SequenceChart } from "./charts";
import { Detail, findProducts } from "./detail";
import { PAGE_SIZE, useLitRow } from "./links";
import {
  BarrierTable,
  EndStateTable,
  OutcomesWithout,
  type SequenceRow,
  type SequencesResult,
  SequenceTable,
  SHARED_EVENTS_MEANING,
  SharedEventTable,
} from "./tables";
import { RiskOmissions, Totals } from "./totals";

type Part = "sequence" | "end-state" | "barriers" | "shared" | "notes";
type PartProps = { analysis: Finished<"sequences"> };

/** A long page, so that the row of a sequence chosen in the diagram is on it. */
const MOST_SEQUENCES = 500;

const part = signal<Part>("sequence");

const idOfTree = (name: string) => nameIndex(doc.value.event_trees).get(name) ?? "";

/** Lights an outcome, and opens a tree that leads to it unless one is on show. */
function show(outcome: Outcome | null): void {
  light(outcome);
  if (!outcome) return;
  const model = doc.value;
  const trees = outcome.kind === "sequence" ? treesFrom(model, outcome.tree) : Object.keys(model.event_trees);
  const leading = trees.filter((id) =>
    sequencesFrom(model, id).some(([, sequence]) => endsIn(model, sequence, outcome)),
  );
  if (leading[0] && !leading.includes(treeId.value)) openView({ kind: EVENT_TREE, id: leading[0] });
}

function Split({ list, children }: { list: ComponentChildren; children: ComponentChildren }) {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    ref.current?.firstElementChild?.querySelector("tr.selected")?.scrollIntoView({ block: "nearest" });
  }, [litOutcome.value]);
  return (
    <div ref={ref} class="result-split outcome-split">
      <Scroller>{list}</Scroller>
      {children}
    </div>
  );
}

function Sequences({ analysis }: PartProps) {
  const [{ result }, lit] = [analysis, litOutcome.value];
  const named = result.sequences.filter(({ name }) => lit?.kind === "sequence" && name === lit.name);
  const from = lit?.kind === "sequence" ? lit.tree : "";
  const selected =
    named.find((row) => idOfTree(row.event_tree) === from) ??
    named.find((row) => treesFrom(doc.value, idOfTree(row.event_tree)).includes(from));
  const onSelect = (row: SequenceRow | null) =>
    show(row && { kind: "sequence", name: row.name, tree: idOfTree(row.event_tree) });
  return (
    <Split list={<SequenceTable {...{ result, selected, onSelect }} pageSize={MOST_SEQUENCES} />}>
      {selected ? (
        <Detail key={result.sequences.indexOf(selected)} analysis={analysis} row={selected} />
      ) : (
        <Scroller>
          <p class="filter-count muted">Select a sequence to light its path and list its cut sets.</p>
          <SequenceChart result={result} />
        </Scroller>
      )}
    </Split>
  );
}

function EndStates({ analysis }: PartProps) {
  const [{ result }, lit] = [analysis, litOutcome.value];
  const selected = result.end_states.find(({ name }) => lit?.kind === "end-state" && name === lit.name);
  const choose = (name?: string) => show(name === undefined ? null : { kind: "end-state", name });
  if (!result.end_states.length) {
    return (
      <EmptyState title="No sequence has an end state">
        Select a sequence in the event tree, and name its end state.
      </EmptyState>
    );
  }
  return (
    <Split
      list={
        <EndStateTable result={result} selected={selected} onSelect={(row) => choose(row?.name)} pageSize={PAGE_SIZE} />
      }
    >
      {selected ? (
        <Detail key={selected.name} analysis={analysis} row={selected} />
      ) : (
        <Scroller>
          <EndStateChart result={result} onSelect={choose} />
        </Scroller>
      )}
    </Split>
  );
}

function Barriers({ analysis: { result } }: PartProps) {
  const [selected, onSelect] = useState<SequencesResult["barriers"][number] | null>(null);
  if (!result.barriers.length)
    return <EmptyState title="This result weighs no barriers">If the tree has some, the notes say why.</EmptyState>;
  const unrated = result.end_states.every(({ severity }) => severity === null);
  return (
    <Split list={<BarrierTable {...{ result, selected, onSelect }} pageSize={PAGE_SIZE} />}>
      <Scroller>
        <RiskOmissions result={result} />
        {selected ? (
          <OutcomesWithout result={result} barrier={selected} />
        ) : (
          <>
            <p class="filter-count muted">
              Select a barrier to see the outcomes if it always failed.
              {unrated && " Give the end states severities to rank the barriers by risk."}
            </p>
            <BarrierChart result={result} />
          </>
        )}
      </Scroller>
    </Split>
  );
}

function SharedEvents({ analysis: { result } }: PartProps) {
  const table = useLitRow<SequencesResult["shared_events"][number]>(({ event }) => [event]);
  useLightsOut();
  if (!result.shared_events.length) return <EmptyState title="No event is shared between layers" />;
  return (
    <Scroller>
      <p class="filter-count muted">{SHARED_EVENTS_MEANING}</p>
      <SharedEventTable result={result} {...table} />
    </Scroller>
  );
}

const Notes = ({ analysis: { result } }: PartProps) => (
  <Scroller>
    <div class="outcome-notes stack">
      <Totals result={result} />
      <ResultNotes result={result} />
    </div>
  </Scroller>
);

const PARTS = { sequence: Sequences, "end-state": EndStates, barriers: Barriers, shared: SharedEvents, notes: Notes };

function Controls({ analysis }: PartProps) {
  const shared = analysis.result.shared_events.length;
  const options: { value: Part; label: string }[] = [
    { value: "sequence", label: "Sequences" },
    { value: "end-state", label: "End states" },
    { value: "barriers", label: "Barriers" },
    ...(shared ? [{ value: "shared" as const, label: `Shared events (${shared})` }] : []),
    { value: "notes", label: "Notes" },
  ];
  const switchSuccesses = (on: boolean) => {
    changeSettings({ prime_implicants: on });
    if (on && !analysis.options.prime_implicants) findProducts(analysis);
  };
  return (
    <>
      <Segmented label="Show" value={part.value} options={options} onChange={(next) => (part.value = next)} />
      <Checkbox label="Show successes" checked={settings.value.prime_implicants} onChange={switchSuccesses} />
    </>
  );
}

/** One line, since the tab is short. The notes have them all in full. */
function FirstWarning({ warnings }: { warnings: string[] }) {
  if (!warnings.length || part.value === "notes") return null;
  return (
    <button
      type="button"
      class="outcome-warning row tone-warning"
      title={warnings[0]}
      onClick={() => (part.value = "notes")}
    >
      <TriangleAlert size={14} />
      <span class="truncate">{warnings[0]}</span>
      {warnings.length > 1 && <span class="number link">and {warnings.length - 1} more</span>}
    </button>
  );
}

export function SequencesTab() {
  const [done, lit] = [jobOf("sequences").done.value, litOutcome.value];
  useLayoutEffect(() => {
    if (lit) part.value = lit.kind;
  }, [lit]);
  const OpenPart = PARTS[part.value];
  return (
    <ResultFrame
      kind="sequences"
      controls={done && <Controls analysis={done} />}
      empty="Press Run to get each sequence’s value and cut sets, the end states, and the worth of each barrier."
    >
      {(result, _id, analysis) => (
        <>
          <FirstWarning warnings={result.warnings} />
          <OpenPart analysis={analysis} />
        </>
      )}
    </ResultFrame>
  );
}
