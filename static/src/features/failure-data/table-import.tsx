/** Changing the open model from a table: choose the file, read what it would do, then apply it as one edit. */
import "./failure-data.css";
import { Upload } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { api, apiUrl, messageOf } from "../../api/client";
import type { Change } from "../../model/changes";
import { modelPath } from "../../store/document";
import { edit } from "../../store/edits";
import { saved } from "../../store/sync";
import { Button } from "../../ui/button";
import { Notice } from "../../ui/feedback";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { DownloadLink } from "../../workbench/results/download-link";
import { Warnings } from "../../workbench/results/result-notes";

export interface Proposal {
  changes: Change[];
  warnings: string[];
}

interface TableImport<Answer extends Proposal> {
  title: string;
  /** What the table must hold. */
  help: string;
  /** A table to start with. */
  given?: File;
  route: "causes" | "event-data" | "lopa" | "barriers";
  template?: "causes" | "events";
  preview: (answer: Answer) => ComponentChildren;
}

function ImportDialog<Answer extends Proposal>({
  title,
  help,
  given,
  route,
  template,
  preview,
  close,
}: TableImport<Answer> & { close: () => void }) {
  const [state, setState] = useState<{ file: File; answer?: Answer; error?: string }>();
  const read = async (file: File | undefined) => {
    if (!file) return;
    const settle = (outcome: object) => setState((now) => (now?.file === file ? { file, ...outcome } : now));
    const form = new FormData();
    form.append("file", file);
    setState({ file });
    try {
      await saved();
      settle({ answer: await api.post<Answer>(`${modelPath}/${route}`, form) });
    } catch (error) {
      settle({ error: messageOf(error) });
    }
  };
  useEffect(() => void read(given), []);
  const answer = state?.answer;
  const footer = (
    <>
      {template && (
        <DownloadLink
          href={apiUrl(`/templates/${template}`, { format: "xlsx" })}
          label="Template"
          title="A workbook to fill in"
        />
      )}
      <span class="grow" />
      <Button onClick={close}>Cancel</Button>
      <Button
        variant="primary"
        disabled={!answer?.changes.length}
        onClick={() => answer && edit(title, answer.changes) && close()}
      >
        Apply
      </Button>
    </>
  );
  return (
    <Dialog wide title={title} onClose={close} footer={footer}>
      <p class="muted">{help}</p>
      <label class="table-drop row">
        <Upload size={16} />
        <bdi class="truncate">{state?.file.name ?? "Choose a CSV file or a workbook, or drop it here"}</bdi>
        <input
          type="file"
          aria-label="Table"
          accept=".csv,.tsv,.txt,.xlsx,.xlsm"
          autofocus
          onChange={({ currentTarget: input }) => {
            void read(input.files?.[0]);
            // The same file can then be chosen again, once it has been mended.
            input.value = "";
          }}
        />
      </label>
      {state && !answer && !state.error && <p role="status">Reading…</p>}
      {state?.error && <Notice tone="danger">{state.error}</Notice>}
      {answer && <Warnings folded warnings={answer.warnings} />}
      {answer && preview(answer)}
    </Dialog>
  );
}

export function openTableImport<Answer extends Proposal>(props: TableImport<Answer>): void {
  openDialog((close) => <ImportDialog {...props} close={close} />);
}
