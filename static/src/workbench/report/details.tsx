import type { ComponentChildren } from "preact";

/** Labelled lines. Those that are false are left out. */
export function Details({ rows }: { rows: ([string, ComponentChildren] | false)[] }) {
  return (
    <dl class="details">
      {rows.map(
        (row, at) =>
          row && (
            <div key={at}>
              <dt>
                <bdi>{row[0]}</bdi>
              </dt>
              <dd>{row[1]}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** With its time zone, since paper travels. */
export const formatStamp = (at: string | Date): string =>
  new Date(at).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "long" });
