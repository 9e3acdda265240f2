/** The files of an import: from a chooser or a drop, folders included, and as the server takes them. */
import type { Received, Sent } from "../../api/types";
import { fetchAll } from "../../ui/listing";

export type Mapping = Sent<"ColumnMapping">;

export interface Chosen {
  files: File[];
  /** They came as a folder, and so make one model. */
  folder?: string;
  /** The folder's other files. */
  leftOut?: string[];
}

const TABLE_FORMATS = ["csv", "xlsx", "equations"];

export const fetchFormats = () => fetchAll<Received<"Format">>("/formats");

const hasExtension = (file: File, { extensions }: Received<"Format">) =>
  extensions.some((extension) => file.name.toLowerCase().endsWith(extension));

/** A table can have any extension but that of another format. */
export const mayHoldTables = (files: File[], formats: Received<"Format">[]): boolean =>
  files.some((file) => TABLE_FORMATS.includes(formats.find((format) => hasExtension(file, format))?.name ?? "csv"));

/** As in a zip, only model files count, and text files beside them are notes. */
export async function fromFolder(folder: string, all: File[]): Promise<Chosen> {
  const formats = await fetchFormats();
  const shown = all.filter((file) => !/^(\.|~\$)/.test(file.name));
  const known = shown.filter((file) => formats.some((format) => hasExtension(file, format)));
  const models = known.filter((file) => !/\.txt$/i.test(file.name));
  const files = models.length ? models : known;
  return { files, folder, leftOut: shown.filter((file) => !files.includes(file)).map((file) => file.name) };
}

async function filesUnder(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile)
    return [await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))];
  if (entry.name.startsWith(".")) return [];
  const [reader, files] = [(entry as FileSystemDirectoryEntry).createReader(), [] as File[]];
  // A folder is listed a hundred entries at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (!entries.length) return files;
    for (const inner of entries) files.push(...(await filesUnder(inner)));
  }
}

export async function fromDrop(dropped: DataTransfer): Promise<Chosen> {
  const entries = [...dropped.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  const folder = entries.find((entry) => entry.isDirectory);
  if (!folder) return { files: [...dropped.files] };
  return fromFolder(folder.name, (await Promise.all(entries.map(filesUnder))).flat());
}

export async function formOf(files: File[], mapping?: Mapping): Promise<FormData> {
  const form = new FormData();
  for (const file of files) {
    // Sending a file that has gone fails as if the server were away, so find that out here.
    await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => Promise.reject(new Error(`${file.name} cannot be read. If it has changed, choose it again.`)));
    form.append("file", file);
  }
  if (mapping) form.append("mapping", JSON.stringify(mapping));
  return form;
}
