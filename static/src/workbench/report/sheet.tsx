/** A part of the report that starts a page and flows on to as many as it needs. */
import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { classes } from "../../ui/button";
import { pageStartsOf } from "./page-breaks";

const pageCounts = signal<Record<string, number>>({});

export const pagesOfSheet = (id: string): number => pageCounts.value[id] ?? 1;

const MOST_LETTERS = 60;

/** Text for the head or foot of a page. What must not be cut short goes in `end`. */
export function runningText(text: string, end: string[] = []): string {
  const letters = [...text];
  const start = letters.slice(0, MOST_LETTERS).join("") + (letters.length > MOST_LETTERS ? "…" : "");
  return [start, ...end].join(" · ");
}

interface SheetProps {
  id: string;
  /** Its heading, which also runs at the head of each of its pages. */
  title?: string;
  /** Follow the running head, so that a page that is read alone does not mislead. */
  cautions?: string[];
  class?: string;
  children: ComponentChildren;
}

export function Sheet({ id, title, cautions, children, ...rest }: SheetProps) {
  const ref = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const sheet = ref.current;
    if (!sheet) return;
    const measure = () => {
      if (matchMedia("print").matches) return;
      const pages = pageStartsOf(sheet).length + 1;
      if (pages !== pagesOfSheet(id)) pageCounts.value = { ...pageCounts.value, [id]: pages };
    };
    const [resizing, changing] = [new ResizeObserver(measure), new MutationObserver(measure)];
    resizing.observe(sheet);
    changing.observe(sheet, { subtree: true, childList: true, characterData: true });
    measure();
    return () => {
      resizing.disconnect();
      changing.disconnect();
    };
  }, [id]);
  return (
    <section
      ref={ref}
      id={id}
      class={classes("sheet stack", rest.class)}
      data-head={title && runningText(title, cautions)}
    >
      {title && (
        <h2 class="sheet-heading">
          <bdi>{title}</bdi>
        </h2>
      )}
      {children}
    </section>
  );
}
