/** What a result says of time besides its value: how often the top fails, its peak, and its target. */
import { Check, CircleHelp, X } from "lucide-preact";
import { Badge } from "../../ui/feedback";
import { formatValue, HOURS_PER_YEAR } from "../../ui/format";
import { Frequency, formatSpan, frequencyLabel, type TimeBasis, useBasis } from "../../ui/meaning";
import { Value } from "../../ui/value";
import { limitText, outcomeText, toneOfVerdict, type Verdict } from "../../ui/verdict";
import { Facts } from "./facts";
import type { Results } from "./types";

type Result = Results["cut-sets"];
type FrequencyFigures = Pick<
  Result,
  "failure_frequency" | "expected_failures" | "mean_down_time" | "mean_time_between_failures"
>;
export type OverTimeFigures = Partial<FrequencyFigures & Pick<Result, "peak" | "frequency_estimated" | "verdict">>;

function Duration({ hours }: { hours: number }) {
  const inYears = hours >= 2 * HOURS_PER_YEAR;
  return (
    <>
      <Value value={inYears ? hours / HOURS_PER_YEAR : hours} /> {inYears ? "years" : "hours"}
    </>
  );
}

export function FrequencyFacts({ figures, time }: { figures: Partial<FrequencyFigures>; time: TimeBasis }) {
  const {
    failure_frequency: perHour,
    expected_failures: expected,
    mean_down_time: down,
    mean_time_between_failures: between,
  } = figures;
  return (
    <Facts
      facts={[
        [frequencyLabel(time), <Frequency key="frequency" perHour={perHour} />],
        typeof expected === "number" && [
          `Expected failures in ${formatSpan(time.period ?? time.mission_time ?? 0)}`,
          <Value key="expected" value={expected} />,
        ],
        typeof down === "number" && ["Mean down time", <Duration key="down" hours={down} />],
        typeof between === "number" && ["Mean time between failures", <Duration key="between" hours={between} />],
      ]}
    />
  );
}

export function VerdictBadge({ verdict }: { verdict: Verdict }) {
  const Icon = verdict.met === null ? CircleHelp : verdict.met ? Check : X;
  return (
    <Badge tone={toneOfVerdict(verdict)} title={verdict.reason ?? `The target: ${limitText(verdict.target)}`}>
      <Icon size={12} /> {verdict.target.label || "Target"} {outcomeText(verdict)}
    </Badge>
  );
}

export function OverTime({ figures, value, measure }: { figures: OverTimeFigures; value: number; measure: string }) {
  const time = useBasis();
  const { peak, verdict, failure_frequency: perHour } = figures;
  const hasPeak = typeof peak === "number" && formatValue(peak) !== formatValue(value);
  return (
    <>
      {verdict && (
        <p>
          <VerdictBadge verdict={verdict} /> {verdict.reason && <span class="muted">{verdict.reason}</span>}
        </p>
      )}
      {typeof perHour === "number" && <FrequencyFacts figures={figures} time={time} />}
      <Facts
        facts={[
          hasPeak && [
            time.basis === "flight" ? "Worst flight" : "Peak",
            <Value key="peak" value={peak} measure={measure} />,
          ],
        ]}
      />
      {figures.frequency_estimated && (hasPeak || typeof perHour === "number") && (
        <p class="muted">The frequency and the peak are estimates, from the rare-event sum.</p>
      )}
    </>
  );
}
