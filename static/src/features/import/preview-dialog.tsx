/** How a spreadsheet would be read, to be corrected before anything is stored. */
import { useSignal } from "@preact/signals";
import { Download, FolderOpen } from "lucide-preact";
import { useRef } from "preact/hooks";
import { api, messageOf } from "../../api/client";
import { Button } from "../../ui/button";
import { download } from "../../ui/download";
import { Notice } from "../../ui/feedback";
import { Select } from "../../ui/fields";
import { plural } from "../../ui/format";
import { Dialog } from "../../ui/overlays/dialog";
import { formOf, type Mapping } from "./files";
import type { Preview } from "./mapping";
import { Outline } from "./outline";
import { TableColumns } from "./table-columns";

export const fetchPreview = async (files: File[], mapping?: Mapping): Promise<Preview> =>
  api.post<Preview>("/models/import/preview", await formOf(files, mapping));

export function WarningList({ warnings }: { warnings: string[] }) {
  if (!warnings.length) return null;
  return (
    <Notice tone="warning">
      <strong>{plural(warnings.length, "warning")}</strong>
      <ul class="import-warnings">
        {warnings.map((warning) => (
          <li key={warning}>{warning}</li>
        ))}
      </ul>
    </Notice>
  );
}

const DECIMAL_MARKS = [
  { value: "", label: "Decimal mark: guessed" },
  { value: ".", label: "Decimal point: 1,234.5" },
  { value: ",", label: "Decimal comma: 1.234,5" },
] as const;

interface PreviewProps {
  files: File[];
  first: Preview;
  /** With null, nothing is imported. */
  onDone: (mapping: Mapping | null) => void;
}

export function PreviewDialog({ files, first, onDone }: PreviewProps) {
  const shown = useSignal({ preview: first, mapping: {} as Mapping });
  const asked = useSignal<Mapping | null>(null);
  const fault = useSignal("");
  const chooser = useRef<HTMLInputElement>(null);
  const change = async (mapping: Mapping) => {
    [asked.value, fault.value] = [mapping, ""];
    try {
      const preview = await fetchPreview(files, mapping);
      if (asked.value === mapping) shown.value = { preview, mapping };
    } catch (error) {
      if (asked.value === mapping) fault.value = messageOf(error);
    }
    if (asked.value === mapping) asked.value = null;
  };
  const load = async (file: File | undefined) => {
    try {
      if (file) await change(JSON.parse(await file.text()) ?? {});
    } catch {
      fault.value = `${file?.name} is not a saved mapping.`;
    }
  };

  const { preview } = shown.value;
  const mapping = asked.value ?? shown.value.mapping;
  const [only] = files.length === 1 ? files : [];
  // With one file, its name on every message is only in the way.
  const brief = (message: string) => {
    const rest = only && message.startsWith(only.name) ? message.slice(only.name.length + 2) : message;
    return rest.charAt(0).toUpperCase() + rest.slice(1);
  };
  const save = () => {
    const text = JSON.stringify(preview.mapping, (_, value) => value ?? undefined, 2);
    download(new Blob([text]), `${files[0]?.name.replace(/\.\w+$/, "")} mapping`, "json");
  };
  const footer = (
    <>
      <Select
        hideLabel
        label="Decimal mark"
        value={mapping.decimal_mark ?? ""}
        options={DECIMAL_MARKS}
        onChange={(mark) => change({ ...mapping, decimal_mark: mark || null })}
      />
      <Button variant="ghost" icon={FolderOpen} onClick={() => chooser.current?.click()}>
        Load mapping
      </Button>
      <Button variant="ghost" icon={Download} disabled={!!asked.value} onClick={save}>
        Save mapping
      </Button>
      <input
        ref={chooser}
        type="file"
        hidden
        accept=".json"
        aria-label="Mapping to load"
        onChange={({ currentTarget: input }) => {
          void load(input.files?.[0]);
          input.value = "";
        }}
      />
      <span class="grow" />
      <Button onClick={() => onDone(null)}>Cancel</Button>
      <Button variant="primary" autofocus disabled={!!asked.value || !!preview.error} onClick={() => onDone(mapping)}>
        Import
      </Button>
    </>
  );
  return (
    <Dialog
      class="import-preview"
      title={`Check how ${only ? `${only.name} is` : "the tables are"} read`}
      onClose={() => onDone(null)}
      footer={footer}
    >
      <div class="import-panes">
        <div class="stack">
          <p class="muted">Each column’s meaning and unit is a guess. Change any that is wrong.</p>
          {preview.tables.map((table, at) => (
            <TableColumns
              key={`${at} ${table.sheet}`}
              table={table}
              meanings={preview.meanings}
              mapping={mapping}
              canSkip={preview.tables.length > 1}
              onChange={change}
            />
          ))}
        </div>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
        <section class="stack import-result" aria-label="What you will get" aria-busy={!!asked.value} tabIndex={0}>
          <h3>What you will get</h3>
          {fault.value && <Notice tone="danger">{fault.value}</Notice>}
          {preview.error ? (
            <Notice tone="danger">{brief(preview.error)}</Notice>
          ) : (
            <p role="status">{preview.summary}</p>
          )}
          <WarningList warnings={preview.warnings.map(brief)} />
          <Outline rows={preview.outline} />
        </section>
      </div>
    </Dialog>
  );
}
