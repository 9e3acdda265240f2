import { useSignal } from "@preact/signals";
import { Upload } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { apiUrl } from "../../api/client";
import { classes } from "../../ui/button";
import { openImportDialog } from "./import-dialog";

/** Takes files from the file chooser, or dropped anywhere on the page. */
export function DropZone({ onImported }: { onImported: () => void }) {
  const chooser = useRef<HTMLInputElement>(null);
  const hovering = useSignal(false);
  const take = (files: FileList | null | undefined) => {
    if (files?.length) openImportDialog([...files], onImported);
  };
  useEffect(() => {
    const follow = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      hovering.value = event.type === "dragover";
      if (event.type === "drop") take(event.dataTransfer.files);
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
      <span class="muted">Open-PSA, CAFTA .ftp, Galileo .dft, equations, Excel, CSV or Treefall JSON</span>
      <span class="muted">
        Table template: <a href={apiUrl("/templates/model", { format: "xlsx" })}>Excel</a> or{" "}
        <a href={apiUrl("/templates/model", { format: "csv" })}>CSV</a>
      </span>
      <input
        ref={chooser}
        type="file"
        multiple
        hidden
        aria-label="Files to import"
        onChange={({ currentTarget: input }) => {
          take(input.files);
          // So that the same file can be chosen again once it is mended.
          input.value = "";
        }}
      />
    </div>
  );
}
