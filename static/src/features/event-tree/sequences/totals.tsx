import type { ComponentChildren } from "preact";
import { Value } from "../../../ui/value";
import { isEstimate, NO_ESTIMATE, SolvedValue } from "../../../workbench/results/estimate";
import { Facts, MethodBadge } from "../../../workbench/results/solution-summary";
import { isRated, riskHasNoEstimate, riskMethod, riskOmissions } from "./risk";
import type { SequencesResult } from "./tables";

type Props = { result: SequencesResult };

export function RiskOmissions({ result }: Props) {
  const text = riskOmissions(result);
  return text ? <p class="filter-count lead-in muted">{text}</p> : null;
}

function Risk({ result }: Props) {
  if (riskHasNoEstimate(result)) return NO_ESTIMATE;
  const method = riskMethod(result);
  return (
    <>
      <Value value={result.risk} />{" "}
      {method !== "exact" && <MethodBadge method={method} interval={result.risk_interval} />}
    </>
  );
}

/** The initiating events' values, and the risk. */
export function Totals({ result }: Props) {
  const { centres } = result;
  const rows = centres.map((centre): [string, ComponentChildren] => [
    `Initiating event “${centre.name}”${centres.length > 1 ? ` of ${centre.event_tree}` : ""}`,
    <>
      <SolvedValue {...centre} /> {isEstimate(centre) && <MethodBadge {...centre} />}
    </>,
  ]);
  const omissions = riskOmissions(result);
  return (
    <div>
      <Facts
        facts={[...rows, isRated(result) && ["Risk (value × severity, summed)", <Risk key="risk" result={result} />]]}
      />
      {omissions && <p class="muted">{omissions}</p>}
    </div>
  );
}
