/** Parts shared by the results whose headline is a mean. */

import { EmptyState } from "../../ui/feedback";
import { ResultBasis, type TimeBasis } from "../../ui/meaning";
import { hasNoEstimate, isEstimate, SolvedValue } from "./estimate";
import { Headline, MethodBadge } from "./solution-summary";
import type { Solution } from "./types";

type Averaged = { top: string; mean: number } & Pick<Solution, "measure" | "method">;

/** With no cut set kept every point is 0, and none of them is a figure. */
export const isEmpty = ({ mean, method }: Averaged): boolean => hasNoEstimate({ value: mean, method });

export const estimated = (result: Averaged): string => (isEstimate(result) ? ", estimated" : "");

export function NothingToChart() {
  return <EmptyState title="No cut set was kept">Run it again with a lower cut-off.</EmptyState>;
}

export function Mean({ label, result, time }: { label: string; result: Averaged; time: TimeBasis }) {
  return (
    <ResultBasis.Provider value={time}>
      <Headline label={label} note={result.top} measure={result.measure}>
        <strong>
          <SolvedValue value={result.mean} measure={result.measure} method={result.method} />
        </strong>
        {isEstimate(result) && <MethodBadge method={result.method} value={result.mean} />}
      </Headline>
    </ResultBasis.Provider>
  );
}
