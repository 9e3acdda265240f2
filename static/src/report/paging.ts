/**
 * Diagrams are laid on pages here, not by the browser, so that a transfer can name its page.
 * The pages are the part that A4 and Letter have in common, so the numbers are the same on both.
 */
import type { VNode } from "preact";
import type { Rect } from "../canvas/viewport";

export interface Paper {
  width: number;
  height: number;
}

/** In CSS pixels, inside the margins and below the page's heading. report.css has the same figures. */
export const UPRIGHT: Paper = { width: 680, height: 900 };
export const SIDEWAYS: Paper = { width: 940, height: 636 };
export const CAPTION_HEIGHT = 38;
export const GAP = 14;

/** Around every picture. */
const PADDING = 32;
/** Room for a caption over a very narrow picture. */
const LEAST_WIDTH = 200;

export interface Diagram {
  key: string;
  title: string;
  bounds: Rect;
  /** These are called once every diagram has its page. */
  note: (pageOf: PageOf) => string;
  draw: (pageOf: PageOf) => VNode;
}

export type PageOf = (key: string) => number | undefined;

export interface Placed extends Diagram {
  scale: number;
  width: number;
  height: number;
}

export function scaleToFit({ width, height }: Rect, paper: Paper): number {
  return Math.min(paper.width / (width + PADDING + 1), (paper.height - CAPTION_HEIGHT) / (height + PADDING + 1));
}

/** Fills pages in reading order, putting small diagrams side by side. Gives pages of rows. */
export function pack(diagrams: Diagram[], paper: Paper, largestScale: number): Placed[][][] {
  const pages: Placed[][][] = [];
  const heightOf = (rows: Placed[][]) =>
    rows.reduce((sum, row) => sum + Math.max(...row.map(({ height }) => height)) + GAP, -GAP);
  const widthOf = (row: Placed[]) => row.reduce((sum, { width }) => sum + width + GAP, -GAP);
  for (const diagram of diagrams) {
    const scale = Math.min(largestScale, scaleToFit(diagram.bounds, paper));
    const placed = {
      ...diagram,
      scale,
      width: Math.max(LEAST_WIDTH, Math.floor((diagram.bounds.width + PADDING) * scale)),
      height: CAPTION_HEIGHT + Math.floor((diagram.bounds.height + PADDING) * scale),
    };
    const rows = pages.at(-1) ?? [];
    const row = [...(rows.at(-1) ?? []), placed];
    const ways = [widthOf(row) <= paper.width && [...rows.slice(0, -1), row], [...rows, [placed]]];
    const fitting = pages.length ? ways.find((way) => way && heightOf(way) <= paper.height) : undefined;
    if (fitting) pages[pages.length - 1] = fitting;
    else pages.push([[placed]]);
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
