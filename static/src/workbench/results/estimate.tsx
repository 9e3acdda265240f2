/** An MCUB is made from the cut sets that were kept. With none, its 0 says nothing about the risk. */
import { formatExact } from "../../ui/format";
import { Value } from "../../ui/value";
import type { Solution } from "./types";

interface Figure {
  value: number;
  measure?: string;
  method?: string;
  complete?: boolean;
}

export const NO_ESTIMATE = "No estimate";

export const isEstimate = ({ method = "exact" }: Pick<Figure, "method">): boolean => method !== "exact";

export const hasNoEstimate = (figure: Figure): boolean => isEstimate(figure) && figure.value === 0 && !figure.complete;

export function SolvedValue(figure: Figure) {
  if (!hasNoEstimate(figure)) return <Value value={figure.value} measure={figure.measure} />;
  return (
    <span class="number" title="No cut set was kept, so there is nothing to estimate it from">
      {NO_ESTIMATE}
    </span>
  );
}

export const keptNone = (solution: Solution): boolean =>
  hasNoEstimate(solution) || (solution.count === 0 && !solution.complete && !solution.impossible);

export function WhyNoneKept({ cutoff, max_order: order }: Solution) {
  return (
    <span>
      Every cut set is{" "}
      {!!cutoff && (
        <>
          below the cut-off of <span class="number">{formatExact(cutoff)}</span>
        </>
      )}
      {order !== null && `${cutoff ? " or " : ""}above order ${order}`}
      {!cutoff && order === null && "left out"}.
    </span>
  );
}
