import type { ComponentChildren } from "preact";

/** Labelled figures. Those that are false are left out. */
export function Facts({ facts }: { facts: ([string, ComponentChildren] | false | null | undefined)[] }) {
  const rows = facts.filter((fact) => !!fact);
  return rows.length ? (
    <dl class="facts">
      {rows.map(([label, value]) => [<dt key={label}>{label}</dt>, <dd key={`${label}:`}>{value}</dd>])}
    </dl>
  ) : null;
}
