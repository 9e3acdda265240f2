/** Uploads files, and reports what was read from them. */
import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { api, messageOf } from "../../api/client";
import type { Received } from "../../api/types";
import { type Collection, NOUNS } from "../../model/types";
import { Button } from "../../ui/button";
import { Badge, Notice } from "../../ui/feedback";
import { formatExact, plural } from "../../ui/format";
import { fetchAll } from "../../ui/listing";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { titleOf } from "./model-list";

type Report = Received<"ImportReport">;

interface Outcome {
  source: string;
  report?: Report;
  error?: string;
}

const namesOf = (files: File[]) => files.map((file) => file.name).join(", ");

/** "5 gates", "6 events", from counts by collection. */
function countElements(counts: Record<string, number>): string[] {
  return Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([collection, count]) => {
      const noun = NOUNS[collection as Collection] ?? collection;
      return plural(count, noun, `${noun.replace(/y$/, "ie")}s`);
    });
}

async function upload(files: File[]): Promise<Outcome> {
  const source = namesOf(files);
  const body = new FormData();
  for (const file of files) {
    // Sending a folder fails as if the server were away, so find that out here.
    const readable = await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => null);
    if (!readable) return { source, error: `${file.name} cannot be read. If it is a folder, drop the files in it.` };
    body.append("file", file);
  }
  try {
    const formats = await fetchAll<Received<"Format">>("/formats");
    const report = await api.post<Report>("/models/import", body);
    const format = formats.find(({ name }) => name === report.format)?.title ?? report.format;
    return { source, report: { ...report, format } };
  } catch (error) {
    return { source, error: messageOf(error) };
  }
}

function Read({ source, report, alone }: { source: string; report: Report; alone: boolean }) {
  return (
    <div class="import-outcome stack">
      <div>
        <div class="row">
          <h3 class="grow truncate">
            <bdi>{alone ? titleOf(report) : <a href={`/models/${report.id}`}>{titleOf(report)}</a>}</bdi>
          </h3>
          <Badge>{report.format}</Badge>
        </div>
        <p>{countElements(report.counts).join(", ") || "It holds no elements."}</p>
        <p class="muted">From {source}</p>
      </div>
      {!!report.cutoff && (
        <Notice>
          The file sets a default cut-off of {formatExact(report.cutoff)}, so analyses leave out smaller cut sets. You
          can change it in the model’s settings.
        </Notice>
      )}
      {report.warnings.length > 0 && (
        <Notice tone="warning">
          <strong>{plural(report.warnings.length, "warning")}</strong>
          <ul class="import-warnings">
            {report.warnings.map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
        </Notice>
      )}
    </div>
  );
}

function ImportDialog({ files, onImported, close }: { files: File[]; onImported: () => void; close: () => void }) {
  const outcomes = useSignal<Outcome[]>([]);
  const reading = useSignal<string | null>(null);
  const run = async (groups: File[][]) => {
    outcomes.value = [];
    for (const group of groups) {
      reading.value = namesOf(group);
      const outcome = await upload(group);
      outcomes.value = [...outcomes.value, outcome];
      if (outcome.report) onImported();
    }
    reading.value = null;
  };
  const together = () => run([files]);
  const apart = () => run(files.map((file) => [file]));
  useEffect(() => {
    if (files.length === 1) void together();
  }, []);

  const done = outcomes.value;
  if (files.length > 1 && !done.length && !reading.value) {
    const choices = (
      <>
        <Button onClick={apart}>As {files.length} models</Button>
        <Button variant="primary" autofocus onClick={together}>
          As one model
        </Button>
      </>
    );
    return (
      <Dialog title={`Import ${files.length} files`} onClose={close} footer={choices}>
        <p class="muted import-outcome">{namesOf(files)}</p>
        <p>
          Import them as one model if they belong together, as the parts of an Open-PSA model do, or a tree and its
          table of event data.
        </p>
      </Dialog>
    );
  }

  const finished = done.length > 0 && !reading.value;
  const read = done.filter((outcome) => outcome.report).length;
  const only = finished && done.length === 1 ? done[0] : undefined;
  const summary =
    read === done.length ? `Imported ${plural(read, "model")}` : `Imported ${read} of ${done.length} files`;
  const footer = (
    <>
      {only?.error && files.length > 1 && <Button onClick={apart}>Try as {files.length} models</Button>}
      <Button onClick={close}>Close</Button>
      {only?.report && (
        <a class="button primary" href={`/models/${only.report.id}`} ref={(link) => link?.focus()}>
          Open model
        </a>
      )}
    </>
  );
  return (
    <Dialog title={finished ? (read ? summary : "Nothing was imported") : "Importing"} onClose={close} footer={footer}>
      {done.map(({ source, report, error = "" }) =>
        report ? (
          <Read key={report.id} source={source} report={report} alone={!!only} />
        ) : (
          <Notice key={source} tone="danger">
            {!source.split(", ").some((name) => error.includes(name)) && `${source}: `}
            {error}
          </Notice>
        ),
      )}
      {reading.value && (
        <label class="stack import-outcome">
          <span>Reading {reading.value}…</span>
          <progress />
        </label>
      )}
    </Dialog>
  );
}

export function openImportDialog(files: File[], onImported: () => void): void {
  openDialog((close) => <ImportDialog files={files} onImported={onImported} close={close} />);
}
