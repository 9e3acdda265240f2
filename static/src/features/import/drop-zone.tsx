import "./import.css";
import { useSignal } from "@preact/signals";
import { Upload } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { apiUrl } from "../../api/client";
import { classes } from "../../ui/button";
import { toastError } from "../../ui/overlays/toast";
import { type Chosen, fromDrop, fromFolder } from "./files";
import { openImportDialog } from "./import-dialog";

/** Takes files or a folder from the file chooser, or dropped anywhere on the page. */
export function DropZone({ onImported }: { onImported: () => void }) {
  const chooser = useRef<HTMLInputElement>(null);
  const folderChooser = useRef<HTMLInputElement>(null);
  const hovering = useSignal(false);
  const take = (chosen: Chosen) => {
    if (chosen.files.length) openImportDialog(chosen, onImported);
    else if (chosen.folder) toastError(new Error(`${chosen.folder} holds no file that Treefall reads.`));
  };
  useEffect(() => {
    const follow = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      hovering.value = event.type === "dragover";
      if (event.type === "drop") fromDrop(event.dataTransfer).then(take, toastError);
    };
    const stop = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const)
      addEventListener(type, follow, { signal: stop.signal });
    return () => stop.abort();
  }, []);
  return (
    <div class={classes("drop-zone", hovering.value && "hovering")}>
      <Upload size={20} />
      <button type="button" class="drop-button" onClick={() => chooser.current?.click()}>
        Drop files here, or <span>choose files</span>
      </button>
      <span class="muted">Excel, CSV, Open-PSA, SAPHIRE, CAFTA .ftp, Galileo, equations or JSON</span>
      <span class="muted">
        <button type="button" class="link" onClick={() => folderChooser.current?.click()}>
          Choose a folder
        </button>{" "}
        · Table template: <a href={apiUrl("/templates/model", { format: "xlsx" })}>Excel</a> or{" "}
        <a href={apiUrl("/templates/model", { format: "csv" })}>CSV</a>
      </span>
      <input
        ref={chooser}
        type="file"
        multiple
        hidden
        aria-label="Files to import"
        onChange={({ currentTarget: input }) => {
          take({ files: [...(input.files ?? [])] });
          // So that the same file can be chosen again once it is mended.
          input.value = "";
        }}
      />
      <input
        ref={folderChooser}
        type="file"
        hidden
        aria-label="Folder to import"
        {...{ webkitdirectory: true }}
        onChange={({ currentTarget: input }) => {
          const files = [...(input.files ?? [])];
          if (files[0]) fromFolder(files[0].webkitRelativePath.split("/")[0] ?? "", files).then(take, toastError);
          input.value = "";
        }}
      />
    </div>
  );
}
