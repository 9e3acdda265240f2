/** A value that may be missing, an estimate, or judged against a target. */
import type { Received } from "../../api/types";
import { Badge } from "../../ui/feedback";
import { formatValue } from "../../ui/format";
import { Value } from "../../ui/value";
import { limitText, outcomeText, toneOfVerdict, type Verdict } from "../../ui/verdict";
import { ImpossibleBadge, MethodBadge } from "../../workbench/results/solution-summary";

export type Figure = Pick<Received<"TopValue">, "name" | "value" | "measure" | "method" | "interval" | "reason">;

export const isImpossible = ({ value, method }: Figure): boolean => value === 0 && method === "exact";

export function FigureValue({ value, measure, reason }: Figure) {
  if (value !== null) return <Value value={value} measure={measure ?? undefined} />;
  return (
    <Badge tone="warning" title={reason ?? undefined}>
      no value
    </Badge>
  );
}

export function IntervalText({ interval }: Pick<Figure, "interval">) {
  if (!interval) return null;
  return (
    <span class="number muted" title="The 95% interval">
      {formatValue(interval[0])} to {formatValue(interval[1])}
    </span>
  );
}

export function FigureMethod(figure: Figure) {
  if (!figure.method) return null;
  if (isImpossible(figure)) return <ImpossibleBadge />;
  return (
    <>
      <MethodBadge method={figure.method} /> <IntervalText interval={figure.interval} />
    </>
  );
}

export function VerdictBadge({ verdict }: { verdict: Verdict | null }) {
  if (!verdict) return null;
  const { target, reason } = verdict;
  const title = [target.label, limitText(target), reason].filter(Boolean).join(": ");
  return (
    <Badge tone={toneOfVerdict(verdict)} title={title}>
      {outcomeText(verdict)}
    </Badge>
  );
}
