/** Recovery event combinations, from a result alone. */
import { BasisLine } from "../../../ui/meaning";
import "../dependence.css";
import type { ComponentChildren } from "preact";
import type { Received } from "../../../api/types";
import { BarChart } from "../../../drawing/charts/bar-chart";
import type { Model } from "../../../model/types";
import { Badge } from "../../../ui/feedback";
import { formatCount, formatValue, plural } from "../../../ui/format";
import { Value } from "../../../ui/value";
import { usePage } from "../../../workbench/results/cut-sets/pager";
import { SolvedValue } from "../../../workbench/results/estimate";
import { EventNames, EventWords } from "../../../workbench/results/event-names";
import { type Column, ResultTable, type Selection } from "../../../workbench/results/result-table";
import { Completeness, Facts, Headline } from "../../../workbench/results/solution-summary";
import type { Combination, EventLinks, Results } from "../../../workbench/results/types";

type Props = { result: Results["recovery"] };
export type InitiatorWorking = Received<"InitiatorWorking">;
export type CutSetInitiator = Received<"CutSetInitiator">;

export const hasDependence = (model: Model): boolean => !!model.hep_floor || Object.keys(model.dependencies).length > 0;

export const TAKEN_AS_INDEPENDENT = "This value takes recovery events as independent, with no HEP floor.";

export function RecoverySummary({ result }: Props) {
  const { value_before: before, value_after: after, measure, complete, working } = result;
  if (working && !working.applies) {
    return (
      <Headline label={result.top}>
        <strong>No result</strong>
      </Headline>
    );
  }
  const sum = (value: number) => (
    <span title="The rare-event sum of the cut sets">
      {value > 0 && "≈ "}
      <SolvedValue {...{ value, measure, complete }} method="rare-event" />
    </span>
  );
  return (
    <div class="solution-summary">
      <Headline label={result.top}>
        <strong>{plural(result.combination_count, "combination")}</strong>
      </Headline>
      <p class="row wrap">
        <span class="number">in {plural(result.count, "cut set")}</span>{" "}
        {result.method === "initiators" && <Badge tone="warning">may be incomplete</Badge>}
        {(result.method === "direct" || result.cutoff !== null || result.max_order !== null) && (
          <Completeness of={result} />
        )}
      </p>
      <Facts
        facts={[
          before !== null && ["Before dependence", sum(before)],
          after !== null && ["After dependence", sum(after)],
          !!before && after !== null && after !== before && ["After over before", `× ${formatValue(after / before)}`],
          ["Recovery events", formatCount(result.recovery_events.length)],
        ]}
      />
      <BasisLine time={result} />
    </div>
  );
}

interface CombinationsProps extends Selection<Combination>, Pick<EventLinks, "describe"> {
  rows: readonly Combination[];
  measure: string;
  pageSize?: number;
  opens?: boolean;
  /** Fills the joint HEP's cell, where that can be edited. */
  jointCell?: (row: Combination) => ComponentChildren;
}

export function CombinationsTable({ rows, measure, describe, jointCell, ...table }: CombinationsProps) {
  const sum = (
    label: string,
    title: string,
    key: "value" | "nominal_value" | "dependent_value",
  ): Column<Combination> => ({
    label,
    title,
    number: true,
    cell: (row) => <Value value={row[key]} measure={measure} />,
    sortBy: (row) => row[key],
  });
  return (
    <ResultTable
      {...table}
      noun="combinations"
      rows={rows}
      columns={[
        {
          label: "Recovery events",
          wide: true,
          cell: (row) => (
            <>
              <EventNames names={row.events} describe={describe} />
              <EventWords names={row.events} describe={describe} />
            </>
          ),
          sortBy: (row) => row.events.length,
        },
        rows.some((row) => row.initiators.length) && {
          label: "Initiators",
          cell: (row) => <EventNames names={row.initiators} most={4} />,
        },
        { label: "Cut sets", number: true, cell: (row) => formatCount(row.count), sortBy: (row) => Number(row.count) },
        sum("HEPs at 1", "The sum of its cut sets, were every action certain to fail", "value"),
        sum("Nominal", "The sum of its cut sets, with independent HEPs", "nominal_value"),
        {
          label: "Joint HEP",
          title: "After dependence and the floor",
          number: true,
          cell: jointCell ?? ((row) => <Value value={row.joint_hep} />),
          sortBy: (row) => row.joint_hep,
        },
        sum("Dependent", "The sum of its cut sets, with the joint HEP", "dependent_value"),
      ]}
    />
  );
}

/** The four steps of the cut set initiator method, and the equations of the third. */
export function InitiatorSteps({ working, pageSize = Infinity }: { working: InitiatorWorking; pageSize?: number }) {
  const page = usePage(Object.entries(working.mapping), "mapping equations", pageSize);
  return (
    <div class="result-figures">
      <ol class="initiator-steps" aria-label="Steps">
        {working.steps.map((text) => (
          <li key={text}>{text}</li>
        ))}
      </ol>
      {page.items.length > 0 && (
        <section class="mapping">
          <h3>Mapping equations</h3>
          {page.items.map(([event, initiators]) => (
            <code key={event}>
              <bdi>{event}</bdi> = {initiators.join(" + ")}
            </code>
          ))}
          {page.pager}
        </section>
      )}
    </div>
  );
}

interface InitiatorsProps extends Selection<CutSetInitiator> {
  working: InitiatorWorking;
  pageSize?: number;
  /** Fills the "On" cell, where that can be switched. */
  switchCell?: (row: CutSetInitiator) => ComponentChildren;
}

export function InitiatorsTable({ working, switchCell, ...table }: InitiatorsProps) {
  const counted = (count: CutSetInitiator["count"]) => (count === null ? "–" : formatCount(count));
  return (
    <ResultTable
      {...table}
      noun="cut set initiators"
      rows={working.initiators}
      columns={[
        { label: "On", cell: switchCell ?? ((row) => (row.on ? "Yes" : "No")) },
        { label: "Initiator", cell: (row) => row.name },
        {
          label: "Stands for",
          wide: true,
          cell: (row) => (row.name === "N" ? <span class="muted">the dummy</span> : <EventNames names={row.events} />),
        },
        { label: "Value", number: true, cell: (row) => <Value value={row.value} />, sortBy: (row) => row.value },
        { label: "Cut sets", number: true, cell: (row) => counted(row.count) },
        {
          label: "Combinations",
          number: true,
          cell: (row) => counted(row.combination_count),
          sortBy: (row) => row.combination_count ?? -1,
        },
      ]}
    />
  );
}

const [MOST_BARS, MOST_PRINTED] = [10, 200];

export function RecoveryPrint({ result, describe }: Props & Pick<EventLinks, "describe">) {
  const { combinations, working, measure } = result;
  const wordsOf = (names: string[]) =>
    names.some((name) => describe?.(name)) ? names.map((name) => describe?.(name) || name).join(" · ") : undefined;
  const bars = combinations
    .slice(0, MOST_BARS)
    .map((row) => ({ label: row.events.join(", "), note: wordsOf(row.events), value: row.value, measure }));
  return (
    <>
      <RecoverySummary result={result} />
      {bars.length > 0 && <BarChart log title="The largest combinations, with HEPs at 1" bars={bars} />}
      {combinations.length > MOST_PRINTED && <h3>The {MOST_PRINTED} largest combinations</h3>}
      {bars.length > 0 && (
        <CombinationsTable rows={combinations.slice(0, MOST_PRINTED)} measure={measure} describe={describe} />
      )}
      {working && (
        <>
          {working.initiators.length > MOST_PRINTED && (
            <h3>The first {MOST_PRINTED} initiators; the workbook has all of them</h3>
          )}
          <InitiatorSteps working={working.initiators.length > MOST_PRINTED ? { ...working, mapping: {} } : working} />
          <InitiatorsTable working={{ ...working, initiators: working.initiators.slice(0, MOST_PRINTED) }} />
        </>
      )}
    </>
  );
}
