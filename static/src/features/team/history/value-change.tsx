import { ArrowRight } from "lucide-preact";
import { Badge } from "../../../ui/feedback";
import { formatPercent, formatValue } from "../../../ui/format";
import { meaningOf } from "../../../ui/meaning";
import { hasNoEstimate, SolvedValue } from "../../../workbench/results/estimate";
import { Completeness, MethodBadge } from "../../../workbench/results/solution-summary";
import type { Results, Solution } from "../../../workbench/results/types";

/** Two solutions of the same logic can differ in their last digits. */
const SAME = 1e-12;

/** A change that the intervals of sampled values cannot tell from none. */
function overlap(...sides: Solution[]): boolean {
  const end = (at: number) => sides.map(({ value, interval }) => interval?.[at] ?? value);
  return Math.max(...end(0)) <= Math.min(...end(1));
}

function Trend({ before, after }: { before: Solution; after: Solution }) {
  if (hasNoEstimate(before) || hasNoEstimate(after)) return null;
  if (before.measure !== after.measure) return <Badge tone="warning">the unit changed</Badge>;
  if (Math.abs(after.value - before.value) <= SAME * before.value) return <Badge>unchanged</Badge>;
  if (overlap(before, after)) return <Badge>within the sampling error</Badge>;
  const ratio = after.value / before.value;
  if (ratio < 1) return <Badge tone="success">down {formatPercent(1 - ratio)}</Badge>;
  if (ratio < 2) return <Badge tone="danger">up {formatPercent(ratio - 1)}</Badge>;
  return <Badge tone="danger">{before.value ? `up ${formatValue(ratio)} times` : "up from 0"}</Badge>;
}

function Figure({ solution }: { solution: Solution }) {
  return (
    <>
      <span class="comparison-figures">
        <SolvedValue {...solution} />
      </span>
      {!solution.complete && <Completeness of={solution} />}
    </>
  );
}

export function ValueChange({ result }: { result: Results["comparison"] }) {
  const { before, after, basis_before: earlier } = result;
  const [was, is] = [meaningOf(before.measure, earlier), meaningOf(after.measure, result)];
  const sameKind = earlier.basis === result.basis;
  return (
    <div class="row wrap" role="status">
      <Figure solution={before} />
      {(before.method !== after.method || before.interval) && (
        <MethodBadge method={before.method} interval={before.interval} />
      )}
      <ArrowRight size={15} />
      <span class="visually-hidden">to</span>
      <Figure solution={after} />
      <MethodBadge method={after.method} interval={after.interval} />
      {sameKind ? <Trend before={before} after={after} /> : <Badge tone="warning">the basis changed</Badge>}
      <span class="meaning muted">{sameKind && earlier.period === result.period ? is : `${was} → ${is}`}</span>
    </div>
  );
}
