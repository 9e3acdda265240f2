/** How far a result's risk can be trusted. An estimate of 0 says only that no cut set was kept. */
import type { Received } from "../../../api/types";
import { plural } from "../../../ui/format";
import { hasNoEstimate, isEstimate } from "../../../workbench/results/estimate";
import type { Results } from "../../../workbench/results/types";

type Result = Results["sequences"];
type BarrierRow = Received<"BarrierRow">;

const harmful = (result: Result) => result.end_states.filter(({ severity }) => severity);

export const riskHasNoEstimate = (result: Result): boolean => !result.risk && harmful(result).some(hasNoEstimate);

/** There is a risk to show, or its lack of an estimate. */
export const isRated = (result: Result): boolean => result.risk !== null || riskHasNoEstimate(result);

export const riskMethod = (result: Result) =>
  (harmful(result).find(({ method }) => method === "mcub") ?? harmful(result).find(isEstimate))?.method ?? "exact";

/** What the sum does not count, as a sentence; empty if it counts everything. */
export function riskOmissions(result: Result): string {
  const counts = [
    [harmful(result).filter(hasNoEstimate).length, "end state", "estimate"],
    [result.end_states.filter((row) => row.severity === null && !row.impossible).length, "end state", "severity"],
    [result.sequences.filter((row) => row.end_state === null && !row.impossible).length, "sequence", "end state"],
  ] as const;
  const parts = counts.flatMap(([count, noun, lack]) => (count ? `${plural(count, noun)} with no ${lack}` : []));
  return parts.length && result.risk !== null && !riskHasNoEstimate(result)
    ? `The risk leaves out ${new Intl.ListFormat("en-GB").format(parts)}.`
    : "";
}

/** A barrier's figures. Those that have no estimate are undefined, whatever a stored result holds for them. */
export function worthOf(result: Result, barrier: BarrierRow) {
  const method = isEstimate(barrier) ? barrier.method : riskMethod(result);
  const lacking =
    !barrier.risk_without && (isEstimate(barrier) || (barrier.risk_without === null && method !== "exact"));
  const comparable = !lacking && !riskHasNoEstimate(result);
  return {
    method,
    without: lacking ? undefined : barrier.risk_without,
    increase: comparable ? barrier.risk_increase : undefined,
    ratio: comparable ? barrier.risk_ratio : undefined,
  };
}
