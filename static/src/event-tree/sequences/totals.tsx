import type { ComponentChildren } from "preact";
import { hasNoEstimate, NO_ESTIMATE, SolvedValue } from "../../results/estimate";
import { Facts, MethodBadge } from "../../results/solution-summary";
import { plural } from "../../ui/format";
import { Value } from "../../ui/value";
import type { SequencesResult } from "./tables";

/** The initiating events' values, and the risk. */
export function Totals({ result: { centres, risk, end_states: states } }: { result: SequencesResult }) {
  const rows = centres.map((centre): [string, ComponentChildren] => [
    `Initiating event ${centre.name}${centres.length > 1 ? ` of ${centre.event_tree}` : ""}`,
    <>
      <SolvedValue {...centre} /> {centre.method !== "exact" && <MethodBadge {...centre} />}
    </>,
  ]);
  const unknown = states.filter((state) => state.severity && hasNoEstimate(state)).length;
  const total =
    unknown && !risk ? (
      NO_ESTIMATE
    ) : (
      <>
        <Value value={risk} />
        {unknown > 0 && `, without ${plural(unknown, "end state")} with no estimate`}
      </>
    );
  return <Facts facts={[...rows, risk !== null && ["Risk (value × severity, summed)", total]]} />;
}
