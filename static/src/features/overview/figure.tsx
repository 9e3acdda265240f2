/** A value that may be missing, an estimate, or judged against a target. */
import type { Received } from "../../api/types";
import { Badge } from "../../ui/feedback";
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

export function FigureMethod(figure: Figure) {
  const { method, interval, measure } = figure;
  if (!method) return null;
  return isImpossible(figure) ? (
    <ImpossibleBadge />
  ) : (
    <MethodBadge {...{ method, interval }} measure={measure ?? undefined} />
  );
}

export function OutcomeBadge({ verdict }: { verdict: Verdict | null }) {
  if (!verdict) return null;
  const { target, reason } = verdict;
  const title = [target.label, limitText(target), reason].filter(Boolean).join(": ");
  return (
    <Badge tone={toneOfVerdict(verdict)} title={title}>
      {outcomeText(verdict)}
    </Badge>
  );
}
