import { signal } from "@preact/signals";
import { afterPaint } from "../../../ui/after-paint";
import { download } from "../../../ui/download";
import type { Source } from "../../../workbench/report/source";
import { runningOf } from "../running";

/** Word breaks its own pages, so meanwhile the diagram pages are numbered among themselves, from 1. */
export const savingAsWord = signal(false);

export async function saveAsWord(source: Source): Promise<void> {
  savingAsWord.value = true;
  try {
    const [{ wordFileOf }] = await Promise.all([import("./document"), afterPaint()]);
    const { model, revision } = source;
    const sheets = [...document.querySelectorAll<HTMLElement>("main.report > .sheet")];
    const name = [model.document_number, model.name, `revision ${revision}`].filter(Boolean).join(" ");
    download(await wordFileOf(sheets, source, runningOf(source)), name, "docx");
  } finally {
    savingAsWord.value = false;
  }
}
