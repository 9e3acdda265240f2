import type { ComponentChildren } from "preact";
import { Facts, MethodBadge } from "../../results/solution-summary";
import { Value } from "../../ui/value";
import type { SequencesResult } from "./tables";

/** The initiating events' values, and the risk. */
export function Totals({ result: { centres, risk } }: { result: SequencesResult }) {
  const rows = centres.map((centre): [string, ComponentChildren] => [
    centres.length > 1 ? `${centre.event_tree}: ${centre.name}` : centre.name,
    <>
      <Value {...centre} /> {centre.method !== "exact" && <MethodBadge {...centre} />}
    </>,
  ]);
  return (
    <Facts facts={[...rows, risk !== null && ["Risk (value × severity, summed)", <Value key="risk" value={risk} />]]} />
  );
}
