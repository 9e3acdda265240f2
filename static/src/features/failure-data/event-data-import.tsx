import { useMemo } from "preact/hooks";
import { api } from "../../api/client";
import type { Received } from "../../api/types";
import type { Change } from "../../model/changes";
import type { Failure } from "../../model/types";
import { modelPath } from "../../store/document";
import { edit } from "../../store/edits";
import { saved } from "../../store/sync";
import { Button } from "../../ui/button";
import { firstFew, formatCount, plural } from "../../ui/format";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { toast } from "../../ui/overlays/toast";
import { EventNames } from "../../workbench/results/event-names";
import { Warnings } from "../../workbench/results/result-notes";
import { ResultTable } from "../../workbench/results/result-table";
import { blockAsForm } from "../../workbench/tables/headings";
import { openTableImport, type Proposal } from "./table-import";

type Preview = Received<"EventDataPreview">;

const PAGE_SIZE = 8;

function EventDataPreview({ changes, added, unchanged, unmatched, missing }: Preview) {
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
        {added.length > 0 && ` ${plural(added.length, "event")} will be added: ${firstFew(added)}.`}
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

type Answer = Proposal & { preview: Preview };

export const updateEventsFromTable = (): void =>
  openTableImport<Answer>({
    title: "Update events from a table",
    help: "One row for each event, found by its name, with its probability, rate or description. Nothing changes until you apply it.",
    route: "event-data",
    template: "events",
    preview: ({ preview }) => <EventDataPreview {...preview} />,
  });

const modelOf = (fields: Change["before"]) => (fields?.failure as Failure | undefined)?.model;

/** Whether an event would get another kind of failure data, such as a rate in place of its Weibull law. */
const replacesModel = ({ before, after }: Change) => !!modelOf(before) && modelOf(before) !== modelOf(after);

/** A pasted block with headings. It goes in at once, unless there is something to see first. */
export async function updateEventsFromBlock(text: string, label: string): Promise<void> {
  await saved();
  const { changes, warnings, preview } = await api.post<Answer>(`${modelPath}/event-data`, blockAsForm(text), {
    query: { add: true },
  });
  const changed = new Set(preview.changes.map((change) => change.id)).size;
  const apply = () => {
    if (edit(label, changes))
      toast(`Added ${plural(preview.added.length, "event")} and changed ${formatCount(changed)}.`, { topic: label });
  };
  if (!warnings.length && !preview.unmatched.length && !changes.some(replacesModel)) return apply();
  openDialog((close) => {
    const accept = () => {
      close();
      apply();
    };
    const footer = (
      <>
        <Button onClick={close}>Cancel</Button>
        <Button variant="primary" autofocus disabled={!changes.length} onClick={accept}>
          Apply
        </Button>
      </>
    );
    return (
      <Dialog wide title="Check the pasted block" onClose={close} footer={footer}>
        <Warnings warnings={warnings} />
        <EventDataPreview {...preview} missing={[]} />
      </Dialog>
    );
  });
}
