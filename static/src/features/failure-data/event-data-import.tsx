import { useMemo } from "preact/hooks";
import type { Received } from "../../api/types";
import { firstFew, formatCount, plural } from "../../ui/format";
import { EventNames } from "../../workbench/results/event-names";
import { ResultTable } from "../../workbench/results/result-table";
import { openTableImport, type Proposal } from "./table-import";

type Preview = Received<"EventDataPreview">;

const PAGE_SIZE = 8;

function EventDataPreview({ changes, unchanged, unmatched, missing }: Preview) {
  const changed = new Set(changes.map((change) => change.id)).size;
  // Numbers matter most, and must not be lost behind pages of new wording.
  const isWording = (change: Preview["changes"][number]) => Number(change.field === "description");
  const ordered = useMemo(() => changes.toSorted((a, b) => isWording(a) - isWording(b)), [changes]);
  const fields = [...new Set(ordered.map((change) => change.field))].map(
    (field) => `${field}: ${formatCount(changes.filter((change) => change.field === field).length)}`,
  );
  return (
    <>
      <p role="status">
        <strong>{plural(changed, "event")} will change</strong>
        {fields.length > 0 && ` (${fields.join(", ")})`}. {formatCount(unchanged)} already{" "}
        {unchanged === 1 ? "agrees" : "agree"} with the table.
        {unmatched.length > 0 && ` ${plural(unmatched.length, "row is", "rows are")} left out: see below.`}
      </p>
      {changes.length > 0 && (
        <div>
          <ResultTable
            noun="changes"
            pageSize={PAGE_SIZE}
            rows={ordered}
            columns={[
              { label: "Event", cell: (row) => <bdi class="number">{row.event}</bdi>, sortBy: (row) => row.event },
              { label: "Field", cell: (row) => <span class="number">{row.field}</span>, sortBy: (row) => row.field },
              { label: "Now", cell: (row) => <bdi class="muted">{row.before || "–"}</bdi> },
              { label: "From the table", wide: true, cell: (row) => <bdi>{row.after || "–"}</bdi> },
            ]}
          />
        </div>
      )}
      {unmatched.length > 0 && (
        <section>
          <h3>{plural(unmatched.length, "row does", "rows do")} not match</h3>
          <ResultTable
            noun="rows that do not match"
            pageSize={PAGE_SIZE}
            rows={unmatched}
            columns={[
              { label: "Row", number: true, cell: (row) => row.row },
              { label: "Name", cell: (row) => <bdi class="number">{row.name}</bdi> },
              { label: "Why", wide: true, cell: (row) => row.reason },
            ]}
          />
        </section>
      )}
      {missing.length > 0 && (
        <section>
          <h3>{plural(missing.length, "event is", "events are")} not in the table</h3>
          <EventNames names={missing} most={30} />
        </section>
      )}
    </>
  );
}

function openUpdate(help: string, given?: File): void {
  openTableImport<Proposal & { preview: Preview }>({
    title: "Update events from a table",
    help: `${help} Nothing changes until you apply it.`,
    given,
    route: "event-data",
    template: "events",
    preview: ({ preview }) => <EventDataPreview {...preview} />,
  });
}

export const updateEventsFromTable = (): void =>
  openUpdate("One row for each event, found by its name, with its probability, rate or description.");

export function updateEventsFromBlock({ unread, text }: { unread: string[]; text: string }): void {
  openUpdate(
    `The block has ${firstFew(unread.map((heading) => `“${heading}”`))}, so it is read as a table. A table adds no events: paste any new names on their own first.`,
    new File([text], "Pasted block"),
  );
}
