import { signal } from "@preact/signals";
import { ArrowLeft, Pencil } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { apiUrl } from "../../../api/client";
import { optionsOf } from "../../../model/types";
import { readOnly } from "../../../store/document";
import { openView } from "../../../store/view";
import { Button, classes } from "../../../ui/button";
import { EmptyState } from "../../../ui/feedback";
import { Segmented } from "../../../ui/fields";
import { toast } from "../../../ui/overlays/toast";
import { Value } from "../../../ui/value";
import { analyse } from "../../../workbench/analyses/analyses";
import { eventLinks, idsOf, lightEvents, useLightsOut } from "../../../workbench/analyses/lighting";
import { RECOVERY_METHODS, SwitchSetting } from "../../../workbench/analyses/options-dialog";
import { ResultFrame } from "../../../workbench/analyses/result-frame";
import { changeSettings, settings } from "../../../workbench/analyses/settings";
import { CutSetBrowser } from "../../../workbench/results/cut-sets/cut-set-browser";
import { NamePicker } from "../../../workbench/results/cut-sets/cut-set-filters";
import { DownloadLink } from "../../../workbench/results/download-link";
import { EventNames, RemovableChip } from "../../../workbench/results/event-names";
import { Scroller } from "../../../workbench/results/scroller";
import type { Combination, Finished } from "../../../workbench/results/types";
import { dependencyOf, editDependency } from "./dependency-dialog";
import { Initiators } from "./initiators";
import { recoveryCount } from "./recovery-marks";
import { CombinationsTable, InitiatorSteps, RecoverySummary } from "./recovery-results";

type Analysis = Finished<"recovery">;
interface PartProps {
  analysis: Analysis;
  switcher: ComponentChildren;
}

const PARTS = { combinations: "Combinations", initiators: "Initiators", steps: "Steps and mapping" };
const part = signal<keyof typeof PARTS>("combinations");
const PAGE_SIZE = 50;

function JointHep({ analysis, row }: { analysis: Analysis; row: Combination }) {
  const open = () => {
    const events = idsOf(row.events);
    if (events.length < row.events.length) {
      toast("One of these actions has been renamed or deleted. Run the analysis again.", { error: true });
      return;
    }
    editDependency({
      id: dependencyOf(events),
      events,
      onSaved: () => analyse({ ...analysis.options, kind: "recovery" }),
    });
  };
  return (
    <button
      type="button"
      class={classes("link joint-hep", row.joint_hep !== row.independent_hep && "dependent")}
      onClick={open}
    >
      <span class="visually-hidden">Set the dependence of {row.events.join(", ")}: </span>
      <Value value={row.joint_hep} />
      <Pencil size={12} />
    </button>
  );
}

function Combinations({ analysis, switcher }: PartProps) {
  const { id, result, options } = analysis;
  const { measure, complete } = result;
  const [opened, setOpened] = useState<Combination | null>(null);
  const [wanted, setWanted] = useState<string[]>([]);
  const rows = useMemo(
    () => result.combinations.filter((row) => wanted.every((name) => row.events.includes(name))),
    [wanted],
  );
  const rowInFocus = useRef<HTMLElement | null>(null);
  const open = (row: Combination | null) => {
    rowInFocus.current = document.activeElement as HTMLElement | null;
    setOpened(row);
    lightEvents(row?.events, options);
  };
  useLightsOut();
  // The focus goes into a combination, and comes back to its row.
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!opened) return;
    const row = rowInFocus.current;
    list.current?.previousElementSibling?.querySelector("button")?.focus();
    return () => row?.focus();
  }, [opened]);
  return (
    <>
      {opened && (
        <CutSetBrowser
          analysisId={id}
          solution={{
            family: result.family,
            count: opened.count,
            cut_sets: [],
            rare_event: opened.value,
            measure,
            complete,
          }}
          combination={opened.events}
          valueLabel="HEPs at 1"
          onSelect={(set) => lightEvents((set ?? opened).events, options)}
          {...eventLinks}
        >
          <Button small icon={ArrowLeft} onClick={() => open(null)}>
            Combinations
          </Button>
          <EventNames names={opened.events} describe={eventLinks.describe} />
        </CutSetBrowser>
      )}
      {/* Hidden and not removed, so that its page and its order are there to come back to. */}
      <div ref={list} class="result-main" hidden={opened !== null}>
        <div class="result-toolbar row wrap">
          {switcher}
          <NamePicker
            label="With event"
            names={result.recovery_events.filter((name) => !wanted.includes(name))}
            describe={eventLinks.describe}
            onPick={(name) => setWanted([...wanted, name])}
          />
          {wanted.map((name) => (
            <RemovableChip
              key={name}
              text={`with ${name}`}
              onRemove={() => setWanted(wanted.filter((other) => other !== name))}
            />
          ))}
          <span class="grow truncate muted">{rows.length > 0 && "Select a combination for its cut sets."}</span>
          <DownloadLink href={apiUrl(`/analyses/${id}/combinations.csv`)} label="CSV" title="All the combinations" />
        </div>
        <Scroller>
          {rows.length ? (
            <CombinationsTable
              rows={rows}
              measure={measure}
              pageSize={PAGE_SIZE}
              describe={eventLinks.describe}
              opens
              onSelect={open}
              jointCell={readOnly.value ? undefined : (row) => <JointHep analysis={analysis} row={row} />}
            />
          ) : (
            <EmptyState
              title={
                wanted.length
                  ? "No combination holds these events"
                  : "No cut set that was found holds two recovery events"
              }
            />
          )}
        </Scroller>
      </div>
    </>
  );
}

function RecoveryResult({ analysis }: { analysis: Analysis }) {
  const { working } = analysis.result;
  const switcher = working && (
    <Segmented label="Show" value={part.value} options={optionsOf(PARTS)} onChange={(next) => (part.value = next)} />
  );
  if (working && !working.applies)
    return (
      <EmptyState title="The cut set initiator method does not apply">
        {working.steps.join(" ")} Use the direct method.
      </EmptyState>
    );
  if (!working || part.value === "combinations") return <Combinations analysis={analysis} switcher={switcher} />;
  if (part.value === "initiators") return <Initiators analysis={analysis} switcher={switcher} working={working} />;
  return (
    <>
      <div class="result-toolbar row">{switcher}</div>
      <Scroller>
        <InitiatorSteps working={working} pageSize={PAGE_SIZE} />
      </Scroller>
    </>
  );
}

export function RecoveryTab() {
  const { method, recovery } = settings.value;
  const none = !recovery && !recoveryCount.value;
  const editor = (
    <button type="button" class="link" onClick={() => openView({ kind: "recovery" })}>
      {none ? "Mark the recovery events" : "Edit the marks and the floor"}
    </button>
  );
  const choose = (next: typeof method) => {
    changeSettings({ method: next });
    if (!none) void analyse({ kind: "recovery" });
  };
  return (
    <ResultFrame
      kind="recovery"
      controls={
        <>
          <Segmented label="Method" value={method} options={optionsOf(RECOVERY_METHODS)} onChange={choose} />
          {method === "initiators" && <SwitchSetting name="one_by_one" label="Solve one after another" />}
        </>
      }
      empty={
        none ? (
          <>No event is marked as an operator action yet. {editor}</>
        ) : (
          "Press Run to find the operator actions that fail together in a cut set."
        )
      }
      summary={(result) => (
        <>
          <RecoverySummary result={result} />
          {editor}
        </>
      )}
    >
      {(_result, _id, analysis) => <RecoveryResult analysis={analysis} />}
    </ResultFrame>
  );
}
