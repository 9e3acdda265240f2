import type { ComponentChildren } from "preact";
import { Facts, MethodBadge } from "../../results/solution-summary";
import { Value } from "../../ui/value";
import type { SequencesResult } from "./tables";

/** The initiating events' values, and the risk. */
export function Totals({ result: { centres, risk } }: { result: SequencesResult }) {
  const rows = centres.map((centre): [string, ComponentChildren] => [
    `Initiating event ${centre.name}${centres.length > 1 ? ` of ${centre.event_tree}` : ""}`,
    <>
      <Value {...centre} /> {centre.method !== "exact" && <MethodBadge {...centre} />}
    </>,
  ]);
  return (
    <Facts facts={[...rows, risk !== null && ["Risk (value × severity, summed)", <Value key="risk" value={risk} />]]} />
  );
}
