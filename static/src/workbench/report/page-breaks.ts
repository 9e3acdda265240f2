/**
 * Text and tables are broken into pages here too, from their layout on screen, because a browser does not tell a script
 * where its own breaks fall. A page is filled only as far as Letter allows, so A4 breaks at the same places.
 */

/** In CSS pixels. A page has room for 936: the rest allows for rounding, which differs on paper. */
const FILLED = 915;
/** A table or a list that is shorter than this stays in one piece. */
const SMALL = 200;
const KEPT_WITH_NEXT = "h2, h3, .row:has(> h3), thead, .lead-in, .filter-count";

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

export interface PageStart {
  block: HTMLElement;
  /** For a block that is longer than a page: how far down it the page starts. */
  cut?: number;
}

/** The lowest height, no further down than `limit`, at which no line of text would be cut through. */
function gapAbove(block: HTMLElement, limit: number): number {
  const lines: DOMRect[] = [];
  const [texts, range] = [document.createTreeWalker(block, NodeFilter.SHOW_TEXT), new Range()];
  while (texts.nextNode()) {
    range.selectNodeContents(texts.currentNode);
    lines.push(...range.getClientRects());
  }
  for (let gap = Math.floor(limit); gap > limit - SMALL; gap--) {
    if (!lines.some(({ top, bottom }) => top + 1 < gap && gap < bottom - 1)) return gap;
  }
  return limit;
}

/** Where each of a sheet's pages starts, after the first. */
export function pageStartsOf(sheet: HTMLElement): PageStart[] {
  const starts: PageStart[] = [];
  let pageTop = sheet.getBoundingClientRect().top + Number.parseFloat(getComputedStyle(sheet).paddingTop);
  for (const [at, { first, last }] of groupsOf(sheet).entries()) {
    const { top, bottom } = last.getBoundingClientRect();
    if (at > 0 && bottom - pageTop > FILLED) {
      const repeatedHead = first.matches("tr") ? first.closest("table")?.tHead : null;
      pageTop = first.getBoundingClientRect().top - heightOf(repeatedHead);
      starts.push({ block: outermost(first) });
    }
    while (bottom - pageTop > FILLED) {
      pageTop = gapAbove(last, pageTop + FILLED);
      starts.push({ block: last, cut: pageTop - top });
    }
  }
  return starts;
}
