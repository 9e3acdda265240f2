import "./results.css";
import type { ComponentChildren } from "preact";

/** The part of a tab that scrolls. `busy` dims what is about to be replaced. */
export function Scroller({ busy, children }: { busy?: boolean; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <div class="result-scroll" aria-busy={busy} tabIndex={0}>
      {children}
    </div>
  );
}
