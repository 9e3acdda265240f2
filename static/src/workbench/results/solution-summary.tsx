import { Facts } from "./facts";
import { OverTime, type OverTimeFigures } from "./over-time";
import { WorkingNotes } from "./working-notes";
import "./results.css";
import type { ComponentChildren } from "preact";
import { Badge } from "../../ui/feedback";
import { formatExact, formatPercent, formatValue, notationOf, plural } from "../../ui/format";
import { Meaning } from "../../ui/meaning";
import { ColumnNotation, Value } from "../../ui/value";
import { hasNoEstimate, keptNone, SolvedValue, WhyNoneKept } from "./estimate";
import { EventNames } from "./event-names";
import { Interval, type WithInterval } from "./interval";
import type { EventLinks, Results, Solution } from "./types";

const METHODS = { exact: "exact", sampled: "sampled", mcub: "MCUB estimate", "rare-event": "rare-event estimate" };

export function ImpossibleBadge() {
  const meaning = "Its exact value is 0 at these probabilities, often through events of probability 0 or 1";
  return <Badge title={meaning}>impossible</Badge>;
}

type MethodBadgeProps = Pick<Solution, "method"> & Partial<Pick<Solution, "value" | "complete">> & WithInterval;

/** A sampled value's interval follows it. */
export function MethodBadge({ method, value, complete, interval, measure }: MethodBadgeProps) {
  if (value !== undefined && hasNoEstimate({ method, value, complete })) return <Badge tone="warning">none kept</Badge>;
  return (
    <>
      <Badge tone={method === "exact" ? "success" : "warning"}>{METHODS[method]}</Badge>
      {interval && " "}
      <Interval interval={interval} measure={measure} />
    </>
  );
}

/** Analysts compare with programs that give the MCUB, so it stands beside the value with the reason for a large gap. */
export function McubBeside({ mcub, mcub_difference: difference, measure }: Solution) {
  return (
    <p class="mcub-beside">
      MCUB <Value value={mcub} measure={measure} />
      {difference && <span class="muted">. {difference}</span>}
    </p>
  );
}

interface HeadlineProps {
  label?: string;
  note?: string;
  /** Given this, a line under the figure says what it is. */
  measure?: string;
  children: ComponentChildren;
}

/** The one figure that a result comes to. */
export function Headline({ label, note, measure, children }: HeadlineProps) {
  return (
    <div class="headline">
      {label && (
        <p class="headline-label" title={note}>
          <bdi>{label}</bdi> <bdi class="truncate muted">{note}</bdi>
        </p>
      )}
      <div class="row wrap">{children}</div>
      {measure && <Meaning measure={measure} />}
    </div>
  );
}

export { Facts };

type Truncation = Pick<Solution, "complete" | "cutoff" | "cutoff_imposed" | "max_order">;

/** Says whether cut sets were left out, and by what. Why a cut-off was imposed is among the result's warnings. */
export function Completeness({ of: { complete, cutoff, cutoff_imposed: imposed, max_order } }: { of: Truncation }) {
  if (complete) return <Badge>complete</Badge>;
  const limits = [
    cutoff && `cut off at ${formatExact(cutoff)}${imposed ? " (imposed)" : ""}`,
    max_order !== null && `up to order ${max_order}`,
  ];
  return <Badge tone="warning">{limits.filter(Boolean).join(", ") || "incomplete"}</Badge>;
}

/** How far the gate-by-gate figure is from the value, since the two can agree in the three digits on show. */
function discrepancy(figure: number, { value, method }: Solution): string {
  const error = Math.abs(figure / value - 1);
  if (method !== "exact" || !Number.isFinite(error)) return "wrong";
  if (error > 1) return `${formatValue(figure / value)} times too high`;
  return `${formatPercent(error).replace("<", "under ").replace(">", "over ")} too ${figure > value ? "high" : "low"}`;
}

interface SolutionSummaryProps extends EventLinks {
  solution: Solution & Partial<Pick<Results["cut-sets"], "gate_by_gate" | "value_without_ccf">> & OverTimeFigures;
  label?: string;
  /** How many names each list shows. */
  most?: number;
  /** Goes under the value. */
  children?: ComponentChildren;
}

export function SolutionSummary({ solution, label, most = 5, children, ...links }: SolutionSummaryProps) {
  const { measure, count, gate_by_gate: gateByGate, value_without_ccf: withoutCcf } = solution;
  const notation = notationOf([solution.value, withoutCcf, solution.rare_event, solution.mcub, gateByGate?.value]);
  const figure = (name: string, value: number | null | undefined): [string, ComponentChildren] | false =>
    typeof value === "number" && [
      name,
      <ColumnNotation.Provider key={name} value={notation}>
        <Value value={value} measure={measure} />
      </ColumnNotation.Provider>,
    ];
  const missing = hasNoEstimate(solution);
  const keptSum = solution.method === "exact" && !solution.complete && solution.value > 0 && solution.rare_event;
  const verdict = formatValue(gateByGate?.value) === formatValue(solution.value) ? "slightly off" : "wrong";
  const mcubInView = !!count && (solution.method === "sampled" || (!!solution.mcub_difference && !solution.complete));
  const notes = [
    !keptNone(solution) && figure("Rare event", solution.rare_event),
    !keptNone(solution) && !mcubInView && figure("MCUB", solution.mcub),
    figure(gateByGate?.wrong ? `Gate by gate (${verdict})` : "Gate by gate", gateByGate?.value),
  ];
  return (
    <div class="solution-summary">
      <Headline label={label} note={links.describe?.(label ?? "")} measure={measure}>
        <strong>
          <SolvedValue {...solution} />
        </strong>
        {!missing && <MethodBadge method={solution.method} interval={solution.interval} measure={measure} />}
        {solution.impossible && <ImpossibleBadge />}
      </Headline>
      {missing && (
        <p>
          <WhyNoneKept {...solution} />
        </p>
      )}
      {!missing && <OverTime figures={solution} value={solution.value} measure={measure} />}
      {children}
      {(count !== null || !solution.complete) && !missing && (
        <p class="row wrap">
          {count !== null && <span class="number">{plural(count, "cut set")}</span>} <Completeness of={solution} />
        </p>
      )}
      {!!keptSum && (
        <p>
          The kept cut sets sum to <Value value={keptSum} measure={measure} />, which is{" "}
          {formatPercent(keptSum / solution.value)} of the exact value.
        </p>
      )}
      {mcubInView && <McubBeside {...solution} />}
      <Facts facts={[!(missing && withoutCcf === 0) && figure("Without CCF groups", withoutCcf)]} />
      {solution.single_points.length > 0 && (
        <p class="single-points">
          <strong>
            {plural(solution.single_points.length, "single point of failure", "single points of failure")}
          </strong>{" "}
          <EventNames names={solution.single_points} most={most} {...links} />
        </p>
      )}
      {notes.some(Boolean) && (
        <WorkingNotes>
          <Facts facts={notes} />
          {solution.mcub_difference && !mcubInView && <p class="muted">{solution.mcub_difference}</p>}
          {gateByGate?.wrong && (
            <p class="muted">
              Multiplying gate by gate is {discrepancy(gateByGate.value, solution)}
              {gateByGate.repeated.length ? ", because these are repeated: " : "."}
              <EventNames names={gateByGate.repeated} most={most} {...links} />
            </p>
          )}
        </WorkingNotes>
      )}
    </div>
  );
}
