/**
 * Text and tables are broken into pages here too, from their layout on screen, because a browser does not tell a script
 * where its own breaks fall. A page is filled only as far as Letter allows, so A4 breaks at the same places.
 */

/** In CSS pixels, inside the margins. Letter has 942: the rest allows for rounding, which differs on paper. */
const FILLED = 915;
const A4_HEIGHT = 1010;
/** A table or a list that is shorter than this stays in one piece. */
const SMALL = 200;
const KEPT_WITH_NEXT = "h2, h3, thead, .lead-in, .filter-count";

const heightOf = (element: Element | null | undefined) => element?.getBoundingClientRect().height ?? 0;

/** The parts between which a page may end, from the top down. */
function blocksOf(element: HTMLElement): HTMLElement[] {
  const children = [...element.children] as HTMLElement[];
  const stacked = (child: Element) => !getComputedStyle(child).display.startsWith("inline");
  const { display, breakInside } = getComputedStyle(element);
  const divisible =
    heightOf(element) > (breakInside === "avoid" ? FILLED : SMALL) &&
    ["block", "table", "table-row-group"].includes(display) &&
    children.length > 0 &&
    children.every(stacked);
  return divisible ? children.flatMap(blocksOf) : [element];
}

/** Each block with the headings that lead up to it. */
function groupsOf(sheet: HTMLElement): { first: HTMLElement; last: HTMLElement }[] {
  const blocks = ([...sheet.children] as HTMLElement[]).flatMap(blocksOf);
  let first: HTMLElement | undefined;
  return blocks.flatMap((last, at) => {
    const group = { first: first ?? last, last };
    first = last.matches(KEPT_WITH_NEXT) && at < blocks.length - 1 ? group.first : undefined;
    return first ? [] : group;
  });
}

/** A break before a first child belongs before its parent, or an empty box would be left behind. */
function outermost(block: HTMLElement): HTMLElement {
  return block.previousElementSibling || !block.parentElement ? block : outermost(block.parentElement);
}

/** Marks where the sheet's pages start, for report.css, and gives their number. */
export function breakIntoPages(sheet: HTMLElement): number {
  const starts: HTMLElement[] = [];
  const oversized = new Map<HTMLElement, number>();
  let pageTop = sheet.getBoundingClientRect().top + Number.parseFloat(getComputedStyle(sheet).paddingTop);
  let pages = 1;
  for (const [at, { first, last }] of groupsOf(sheet).entries()) {
    const { top, bottom, height } = last.getBoundingClientRect();
    if (at > 0 && bottom - pageTop > FILLED) {
      const repeatedHead = first.matches("tr") ? first.closest("table")?.tHead : null;
      pageTop = first.getBoundingClientRect().top - heightOf(repeatedHead);
      starts.push(outermost(first));
      pages++;
    }
    const more = Math.ceil((bottom - pageTop) / FILLED) - 1;
    if (more <= 0) continue;
    // The browser must cut this block itself. Stretched, it takes as many pages of A4 as of Letter.
    oversized.set(last, Math.max(height, more * A4_HEIGHT + 1 - (top - pageTop)));
    pages += more;
  }

  for (const old of sheet.querySelectorAll("[data-page-start]")) old.removeAttribute("data-page-start");
  for (const old of sheet.querySelectorAll("[data-oversized]")) old.removeAttribute("data-oversized");
  for (const block of starts) block.toggleAttribute("data-page-start", true);
  for (const [block, height] of oversized) {
    block.toggleAttribute("data-oversized", true);
    block.style.setProperty("--printed-height", `${height}px`);
  }
  return pages;
}
