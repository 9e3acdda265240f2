/** Uploads files, and reports what was read from them. */
import { useSignal } from "@preact/signals";
import type { ComponentProps } from "preact";
import { useEffect } from "preact/hooks";
import { api, messageOf } from "../../api/client";
import type { Received } from "../../api/types";
import { type Collection, NOUNS } from "../../model/types";
import { Button } from "../../ui/button";
import { Badge, Notice } from "../../ui/feedback";
import { firstFew, formatExact, plural } from "../../ui/format";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { type Chosen, fetchFormats, formOf, type Mapping, mayHoldTables } from "./files";
import type { Preview } from "./mapping";
import { fetchPreview, PreviewDialog, WarningList } from "./preview-dialog";

type Report = Received<"ImportReport">;

interface Outcome {
  source: string;
  report?: Report;
  error?: string;
}

const namesOf = (files: File[]) => firstFew(files.map((file) => file.name));
const titleOf = (report: Report) => report.name.trim() || "Untitled";

/** "5 gates", "6 events", from counts by collection. */
function countElements(counts: Record<string, number>): string[] {
  return Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([collection, count]) => {
      const noun = NOUNS[collection as Collection] ?? collection;
      return plural(count, noun, `${noun.replace(/y$/, "ie")}s`);
    });
}

/** Asks how the tables are to be read. Null calls the import off. */
type Review = (files: File[], preview: Preview) => Promise<Mapping | null>;

async function upload({ files, folder, leftOut = [] }: Chosen, review: Review): Promise<Outcome | null> {
  const source = folder ?? namesOf(files);
  try {
    const formats = await fetchFormats();
    const preview = mayHoldTables(files, formats) ? await fetchPreview(files) : undefined;
    const mapping = preview?.tables.length ? await review(files, preview) : undefined;
    if (mapping === null) return null;
    const report = await api.post<Report>("/models/import", await formOf(files, mapping));
    const format = formats.find(({ name }) => name === report.format)?.title ?? report.format;
    const notes = leftOut.length ? [`These files are not read: ${firstFew(leftOut)}`] : [];
    return { source, report: { ...report, format, warnings: [...notes, ...report.warnings] } };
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
      <WarningList warnings={report.warnings} />
    </div>
  );
}

function ImportDialog({ chosen, onImported, close }: { chosen: Chosen; onImported: () => void; close: () => void }) {
  const { files, folder } = chosen;
  const outcomes = useSignal<Outcome[]>([]);
  const reading = useSignal<string | null>(null);
  const previewing = useSignal<ComponentProps<typeof PreviewDialog> | null>(null);
  const review: Review = (files, first) =>
    new Promise<Mapping | null>((onDone) => {
      previewing.value = { files, first, onDone };
    }).finally(() => {
      previewing.value = null;
    });
  const run = async (groups: Chosen[]) => {
    outcomes.value = [];
    for (const group of groups) {
      reading.value = group.folder ?? namesOf(group.files);
      const outcome = await upload(group, review);
      if (outcome) outcomes.value = [...outcomes.value, outcome];
      if (outcome?.report) onImported();
    }
    if (outcomes.value.length) reading.value = null;
    else close();
  };
  const together = () => run([chosen]);
  const apart = () => run(files.map((file) => ({ files: [file] })));
  useEffect(() => {
    if (files.length === 1 || folder) void together();
  }, []);

  if (previewing.value) return <PreviewDialog {...previewing.value} />;
  const done = outcomes.value;
  if (files.length > 1 && !folder && !done.length && !reading.value) {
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
          Import them as one model if they belong together, as the parts of an Open-PSA model or a SAPHIRE export do, or
          a tree and its table of event data.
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

export function openImportDialog(chosen: Chosen, onImported: () => void): void {
  openDialog((close) => <ImportDialog chosen={chosen} onImported={onImported} close={close} />);
}
