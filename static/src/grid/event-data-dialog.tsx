/** Updating the events from a table in a file, after a look at what would change. */
import { useState } from "preact/hooks";
import { api, apiUrl, messageOf } from "../api/client";
import type { Received } from "../api/types";
import type { Change } from "../model/changes";
import { modelPath } from "../store/document";
import { edit } from "../store/edits";
import { saved } from "../store/sync";
import { Button } from "../ui/button";
import { Dialog, openDialog } from "../ui/dialog";
import { Notice } from "../ui/feedback";
import { formatCount, plural } from "../ui/format";
import { toast } from "../ui/toast";

type Preview = Received<"EventDataPreview">;

interface Proposal {
  changes: Change[];
  preview: Preview;
}

const MOST_ROWS = 300;

function Listing({
  title,
  headings,
  rows,
  open,
}: {
  title: string;
  headings: string[];
  rows: unknown[][];
  open?: boolean;
}) {
  if (!rows.length) return null;
  return (
    <details open={open}>
      <summary>{title}</summary>
      <table class="table">
        <thead>
          <tr>
            {headings.map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MOST_ROWS).map((cells) => (
            <tr>
              {cells.map((cell) => (
                <td>{String(cell)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > MOST_ROWS && <p class="muted">And {formatCount(rows.length - MOST_ROWS)} more.</p>}
    </details>
  );
}

function PreviewTables({ preview: { changes, unchanged, unmatched, missing, warnings } }: { preview: Preview }) {
  return (
    <>
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      <Listing
        title={`${plural(unmatched.length, "row")} not matched`}
        open={unmatched.length <= 10}
        headings={["Row", "Name", "Reason"]}
        rows={unmatched.map((it) => [it.row, it.name, it.reason])}
      />
      <Listing
        title={`${plural(missing.length, "event")} not in the table`}
        headings={["Event"]}
        rows={missing.map((name) => [name])}
      />
      {unchanged > 0 && <p class="muted">{plural(unchanged, "event")} already as in the table.</p>}
      <Listing
        title={plural(changes.length, "change")}
        open
        headings={["Event", "Field", "Now", "New"]}
        rows={changes.map((it) => [it.event, it.field, it.before, it.after])}
      />
    </>
  );
}

function EventDataDialog({ close }: { close: () => void }) {
  const [{ proposal, error, busy }, setState] = useState<{ proposal?: Proposal; error?: string; busy?: boolean }>({});
  const read = async (file: File | undefined) => {
    if (!file) return;
    const form = new FormData();
    form.set("file", file);
    setState({ busy: true });
    try {
      await saved();
      setState({ proposal: await api.post<Proposal>(`${modelPath}/event-data`, form) });
    } catch (fault) {
      setState({ error: messageOf(fault) });
    }
  };
  const count = proposal?.changes.filter((change) => change.collection === "events").length ?? 0;
  const apply = () => {
    if (proposal && edit("Update event data", proposal.changes)) toast(`Updated ${plural(count, "event")}.`);
    close();
  };
  const footer = (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" disabled={!proposal?.changes.length} onClick={apply}>
        {proposal ? `Update ${plural(count, "event")}` : "Update"}
      </Button>
    </>
  );
  return (
    <Dialog wide class="event-data" title="Update events from a file" onClose={close} footer={footer}>
      <p class="muted">
        Choose a CSV file or a workbook with one row for each event. Rows are matched by name, and nothing changes until
        you say so. There is a <a href={apiUrl("/templates/events", { format: "xlsx" })}>template</a>.
      </p>
      <input
        type="file"
        aria-label="Table of event data"
        autofocus
        onChange={(event) => read(event.currentTarget.files?.[0])}
      />
      {busy && <p class="muted">Reading…</p>}
      {error && <Notice tone="danger">{error}</Notice>}
      {proposal && <PreviewTables preview={proposal.preview} />}
    </Dialog>
  );
}

export const openEventData = (): void => openDialog((close) => <EventDataDialog close={close} />);
