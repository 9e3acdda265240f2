import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";

/** On screen working notes are folded. Paper has no folds, so a report prints them or leaves them out. */
export const workingNotes = signal<"folded" | "printed" | "left-out">("folded");

/** Figures by which to check a result, which are not the result. */
export function WorkingNotes({ children }: { children: ComponentChildren }) {
  if (workingNotes.value !== "folded") return workingNotes.value === "printed" ? children : null;
  return (
    <details class="notes">
      <summary>Working notes</summary>
      {children}
    </details>
  );
}
