/** The Export menu: the diagram as a picture, and the model in each file format. */

import { effect } from "@preact/signals";
import { FileCode, FileImage, FileSpreadsheet, FileText, Image } from "lucide-preact";
import { api, send } from "../../api/client";
import { downloadPicture, PictureNote } from "../../drawing/canvas/picture";
import { doc, modelPath } from "../../store/document";
import { live } from "../../store/live";
import { saved } from "../../store/sync";
import { diagramCase, view } from "../../store/view";
import { Button, type Icon } from "../../ui/button";
import { download } from "../../ui/download";
import { Notice } from "../../ui/feedback";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { toastError } from "../../ui/overlays/toast";
import type { Action } from "../../workbench/actions/action";
import { viewOf } from "../../workbench/registry";

const FORMATS: [format: string, label: string, extension: string, icon: Icon][] = [
  ["json", "Treefall (.json)", "json", FileCode],
  ["mef", "Open-PSA (.xml)", "xml", FileCode],
  ["ftp", "CAFTA / FTREX (.ftp)", "ftp", FileText],
  ["galileo", "Galileo (.dft)", "dft", FileText],
  ["equations", "Equations (.txt)", "txt", FileText],
  ["xlsx", "Workbook (.xlsx)", "xlsx", FileSpreadsheet],
  ["csv", "Table (.csv)", "csv", FileSpreadsheet],
];

const VALUES_WAIT_MILLISECONDS = 2000;

/** A picture taken straight after an edit would have no values on it. */
function valuesArrived(): Promise<void> {
  return new Promise((resolve) => {
    const stop = effect(() => void (live.value && resolve()));
    setTimeout(() => resolve(stop()), VALUES_WAIT_MILLISECONDS);
  });
}

async function exportPicture(format: "svg" | "png"): Promise<void> {
  await valuesArrived();
  const subject = viewOf(view.value.kind)?.picture?.(view.value.id ?? "");
  const note = diagramCase.value ? `Under the case ${diagramCase.value.name}` : "";
  if (subject)
    await downloadPicture(
      <PictureNote.Provider value={note}>{subject.picture}</PictureNote.Provider>,
      subject.name,
      format,
    );
}

async function exportModel(format: string, label: string, extension: string): Promise<void> {
  const fetchFile = async () => {
    const response = await send("GET", `${modelPath}/export`, undefined, { query: { format } });
    download(await response.blob(), doc.value.name, extension);
  };
  // Our own format needs no server, so unsent work can always be taken away.
  if (format === "json") {
    const text = JSON.stringify({ format_version: 1, ...doc.value }, null, 1);
    return download(new Blob([text], { type: "application/json" }), doc.value.name, extension);
  }
  await saved();
  const { warnings } = await api.get<{ warnings: string[] }>(`${modelPath}/export/warnings`, { query: { format } });
  if (!warnings.length) return fetchFile();
  openDialog((close) => {
    const footer = (
      <>
        <Button onClick={close}>Cancel</Button>
        <Button variant="primary" autofocus onClick={() => fetchFile().catch(toastError).finally(close)}>
          Export
        </Button>
      </>
    );
    return (
      <Dialog title={`Export as ${label}`} onClose={close} footer={footer}>
        <p>This format cannot hold all of the model as it is.</p>
        {warnings.map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}
      </Dialog>
    );
  });
}

export const PICTURE_ACTIONS: Action[] = (["svg", "png"] as const).map((format) => ({
  id: `export-${format}`,
  label: `Diagram as ${format.toUpperCase()}`,
  group: "Export",
  icon: format === "svg" ? FileImage : Image,
  enabled: () => !!viewOf(view.value.kind)?.picture,
  run: () => exportPicture(format),
}));

const MODEL_ACTIONS: Action[] = FORMATS.map(([format, label, extension, icon]) => ({
  id: `export-${format}`,
  label: `Model as ${label}`,
  group: "Export",
  icon,
  run: () => exportModel(format, label, extension),
}));

const TABLES: [format: string, label: string, view: string][] = [
  ["lopa", "LOPA table (.csv)", "lopa"],
  ["barriers", "Register of barriers (.csv)", "barriers"],
];

/** Each is offered by its own view. */
const TABLE_ACTIONS: Action[] = TABLES.map(([format, label, kind]) => ({
  id: `export-${format}`,
  label: `Export the ${label}`,
  group: "Bow-tie",
  icon: FileSpreadsheet,
  views: [kind],
  run: () => exportModel(format, label, "csv"),
}));

export const FILE_ACTIONS = [...MODEL_ACTIONS, ...TABLE_ACTIONS];
