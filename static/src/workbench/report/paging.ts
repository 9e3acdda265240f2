/**
 * Diagrams are laid on pages here, not by the browser, so that a transfer can name its page.
 * The pages are the part that A4 and Letter have in common, so the numbers are the same on both.
 */
import type { VNode } from "preact";
import type { Rect } from "../../drawing/canvas/viewport";

export interface Paper {
  width: number;
  height: number;
}

/** In CSS pixels, inside the margins and below the page's heading. report.css has the same figures. */
export const UPRIGHT: Paper = { width: 680, height: 900 };
export const SIDEWAYS: Paper = { width: 940, height: 636 };
export const CAPTION_HEIGHT = 38;
export const GAP = 14;
/** At this scale a box's text is 6 points high. */
export const LEGIBLE = 0.68;

/** Around every picture. */
const PADDING = 32;
/** Room for a caption over a very narrow picture. */
const LEAST_WIDTH = 200;
/** How many pages back a diagram may go to fill a gap. */
const LOOK_BACK = 8;

export interface Diagram {
  key: string;
  title: string;
  bounds: Rect;
  /** It may fill a gap on any page from that of this diagram on. Left out, it keeps its place in the order. */
  after?: string;
  /** These are called once every diagram has its page. */
  note: (pageOf: PageOf) => string;
  draw: (pageOf: PageOf) => VNode;
}

export type PageOf = (key: string) => number | undefined;

export interface Placed extends Diagram {
  width: number;
  height: number;
}

export function scaleToFit({ width, height }: Rect, paper: Paper): number {
  return Math.min(paper.width / (width + PADDING + 1), (paper.height - CAPTION_HEIGHT) / (height + PADDING + 1));
}

/** Fills pages, putting small diagrams side by side. Gives pages of rows. */
export function pack(diagrams: Diagram[], paper: Paper, largestScale: number): Placed[][][] {
  const pages: Placed[][][] = [];
  const heightOf = (rows: Placed[][]) =>
    rows.reduce((sum, row) => sum + Math.max(...row.map(({ height }) => height)) + GAP, -GAP);
  const widthOf = (row: Placed[]) => row.reduce((sum, { width }) => sum + width + GAP, -GAP);
  const fitted = (rows: Placed[][], placed: Placed) => {
    const row = [...(rows.at(-1) ?? []), placed];
    const ways = [...(widthOf(row) <= paper.width ? [[...rows.slice(0, -1), row]] : []), [...rows, [placed]]];
    return ways.find((way) => heightOf(way) <= paper.height);
  };
  const pageOf = new Map<string, number>();
  for (const diagram of diagrams) {
    const scale = Math.min(largestScale, scaleToFit(diagram.bounds, paper));
    const placed = {
      ...diagram,
      width: Math.max(LEAST_WIDTH, Math.floor((diagram.bounds.width + PADDING) * scale)),
      height: CAPTION_HEIGHT + Math.floor((diagram.bounds.height + PADDING) * scale),
    };
    const earliest = Math.max(pages.length - LOOK_BACK, pageOf.get(diagram.after ?? "") ?? pages.length - 1);
    const at = pages.findIndex((rows, page) => page >= earliest && fitted(rows, placed));
    const page = at < 0 ? pages.length : at;
    pages[page] = fitted(pages[page] ?? [], placed) ?? [[placed]];
    pageOf.set(diagram.key, page);
  }
  return pages;
}

const MOST_PAGES_NAMED = 12;

/** "page 3", "pages 3, 5". */
export function pageList(pages: (number | undefined)[]): string {
  const sorted = [...new Set(pages.filter((page) => page !== undefined))].sort((a, b) => a - b);
  const more = sorted.length > MOST_PAGES_NAMED ? ` and ${sorted.length - MOST_PAGES_NAMED} more` : "";
  return `${sorted.length > 1 ? "pages" : "page"} ${sorted.slice(0, MOST_PAGES_NAMED).join(", ")}${more}`;
}
