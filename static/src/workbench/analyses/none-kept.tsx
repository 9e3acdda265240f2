import { Play } from "lucide-preact";
import { Button } from "../../ui/button";
import { formatExact, formatMeasured } from "../../ui/format";
import { WhyNoneKept } from "../results/estimate";
import type { Finished, Solution } from "../results/types";
import { analyse, canAnalyse } from "./analyses";

const DECADES_LOWER = 3;

interface NoneKeptProps {
  analysis: Finished<"cut-sets" | "sequences">;
  solution: Solution & { largest_left_out?: number | null };
}

/** Stands in for a list that the limits left empty, and offers a cut-off that goes deeper. */
export function NoneKept({ analysis: { options, result }, solution }: NoneKeptProps) {
  const { cutoff, measure, largest_left_out: largest } = solution;
  const lower = cutoff && Number(`1e${Math.floor(Math.log10(Math.min(largest || cutoff, cutoff))) - DECADES_LOWER}`);
  return (
    <p class="filter-count row wrap">
      <WhyNoneKept {...solution} />
      {!!largest && ` The largest is ${formatMeasured({ value: largest, measure })}.`}
      {!!lower && canAnalyse.value && (
        <Button
          small
          variant="primary"
          icon={Play}
          onClick={() => analyse({ ...options, kind: result.kind, cutoff: lower })}
        >
          Run at a cut-off of {formatExact(lower)}
        </Button>
      )}
    </p>
  );
}
