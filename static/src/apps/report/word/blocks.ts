/** A part of the page as Word's headings, paragraphs, lists and tables. */
import {
  AlignmentType,
  Bookmark,
  BorderStyle,
  HeadingLevel,
  type IParagraphOptions,
  Paragraph,
  Table,
  TableCell,
  TableLayoutType,
  TableRow,
  WidthType,
} from "docx";
import { UPRIGHT } from "../../../workbench/report/paging";
import type { Pictures } from "./pictures";
import { bookmarkOf, hexOf, isHidden, runsOfAll } from "./runs";

/** Twentieths of a point, which are Word's unit, in one CSS pixel. */
export const TWIPS = 15;

type Block = Paragraph | Table;

interface Context {
  pictures: Pictures;
  /** For every paragraph inside. */
  format?: IParagraphOptions;
}

const HEADINGS: Record<string, IParagraphOptions["heading"]> = {
  H1: HeadingLevel.TITLE,
  H2: HeadingLevel.HEADING_1,
  H3: HeadingLevel.HEADING_2,
  H4: HeadingLevel.HEADING_3,
};
const BLOCKS =
  "p, div, section, header, nav, figure, figcaption, table, dl, ul, ol, li, h1, h2, h3, h4, details, summary";
const NO_LINE = { style: BorderStyle.NONE, size: 0 };
const RULE = { style: BorderStyle.SINGLE, size: 4, color: "c3c7d2" };

const shownChildren = (element: Element) => [...element.children].filter((child) => !isHidden(child));

function isBlock(node: Node): node is Element {
  if (!(node instanceof HTMLElement) || !node.parentElement) return false;
  if (node.matches(BLOCKS) || node.querySelector(BLOCKS)) return true;
  const inRow = /flex|grid/.test(getComputedStyle(node.parentElement).display);
  return !inRow && getComputedStyle(node).display === "block";
}

/** A column is as wide as it is on the page, with its share of any gap. */
function columnWidths(rows: Element[][], whole: Element): number[] {
  const fullest = rows.reduce((most, row) => (row.length > most.length ? row : most), []);
  const { left, right } = whole.getBoundingClientRect();
  const edges = [left, ...fullest.slice(1).map((cell) => cell.getBoundingClientRect().left), right];
  // A small table fits its text exactly, which in Word's font and cells would break a figure in two.
  const stretch = Math.min(1.4, Math.max(1, UPRIGHT.width / (right - left)));
  return fullest.map((_, at) => Math.round(Math.max(16, (edges[at + 1] ?? 0) - (edges[at] ?? 0)) * stretch * TWIPS));
}

function tableOf(whole: Element, rows: Element[][], { pictures }: Context, ruled = true): Block[] {
  if (!rows.length) return [];
  const widths = columnWidths(rows, whole);
  const cellOf = (cell: Element, at: number) => {
    const alignment = /right|end/.test(getComputedStyle(cell).textAlign) ? AlignmentType.RIGHT : undefined;
    const children = blocksOf(cell, {
      pictures,
      format: { style: "TableText", alignment, keepNext: !!cell.closest("thead") },
    });
    const { colSpan = 1, rowSpan = 1 } = cell as Partial<HTMLTableCellElement>;
    const span =
      colSpan > 1 || rowSpan > 1
        ? { columnSpan: colSpan, rowSpan }
        : { width: { size: widths[at] ?? 0, type: WidthType.DXA } };
    const fill = cell.closest("thead") ? "f2f3f6" : hexOf(getComputedStyle(cell).backgroundColor);
    return new TableCell({ children, ...span, shading: fill ? { fill } : undefined });
  };
  const line = ruled ? RULE : NO_LINE;
  const table = new Table({
    layout: TableLayoutType.FIXED,
    columnWidths: widths,
    width: { size: widths.reduce((sum, width) => sum + width, 0), type: WidthType.DXA },
    margins: { top: 35, bottom: 35, left: ruled ? 60 : 0, right: ruled ? 60 : 0 },
    borders: {
      top: NO_LINE,
      left: NO_LINE,
      right: NO_LINE,
      insideVertical: NO_LINE,
      bottom: line,
      insideHorizontal: line,
    },
    rows: rows.map(
      (cells) =>
        new TableRow({
          children: cells.map(cellOf),
          tableHeader: !!cells[0]?.closest("thead") || undefined,
          cantSplit: (cells[0]?.getBoundingClientRect().height ?? 0) < 200,
        }),
    ),
  });
  // Word would join two tables that have nothing between them.
  return [table, new Paragraph({ spacing: { after: 0 } })];
}

function definitionRows(list: Element): Element[][] {
  const rows: Element[][] = [];
  for (const part of list.querySelectorAll(":scope > :is(dt, dd), :scope > div > :is(dt, dd)")) {
    if (part.matches("dt")) rows.push([part]);
    else rows.at(-1)?.push(part);
  }
  return rows;
}

function listOf(list: Element, context: Context): Block[] {
  const items = shownChildren(list);
  const [first] = items;
  if (!first) return [];
  const { display, listStyleType } = getComputedStyle(first);
  // A grid, such as a bar chart, becomes a table, so that its labels and figures stay text.
  if (display === "grid") return tableOf(list, items.map(shownChildren), context, false);
  const bullet = display === "list-item" && listStyleType !== "none" ? { level: 0 } : undefined;
  return items.flatMap((item) => blocksOf(item, { ...context, format: { ...context.format, bullet } }));
}

function headingOf(element: Element, { pictures }: Context): Paragraph {
  const runs = runsOfAll([...element.childNodes], pictures);
  const sheet = element.closest(".sheet");
  const opens = sheet && sheet.querySelector("h2") === element;
  const children = opens ? [new Bookmark({ id: bookmarkOf(sheet.id), children: runs })] : runs;
  return new Paragraph({ heading: HEADINGS[element.tagName], children });
}

function blockOf(element: Element, context: Context): Block[] {
  if (isHidden(element)) return [];
  if (element.tagName in HEADINGS) return [headingOf(element, context)];
  if (element instanceof HTMLTableElement) {
    return tableOf(
      element,
      [...element.rows].map(shownChildren).filter(({ length }) => length),
      context,
    );
  }
  if (element.matches("dl")) return tableOf(element, definitionRows(element), context);
  if (element.matches("ul, ol")) return listOf(element, context);
  // The number beside a diagram page's heading is in the page's head here.
  if (element.matches("header.sheet-heading"))
    return [...element.querySelectorAll("h2")].map((it) => headingOf(it, context));
  const fill = element.matches(".notice") && hexOf(getComputedStyle(element).backgroundColor);
  const format = {
    ...context.format,
    ...(fill && { shading: { fill } }),
    ...(element.matches("figcaption, .lead-in") && { keepNext: true }),
  };
  return blocksOf(element, { ...context, format });
}

/** Each stretch of text between its blocks becomes a paragraph. */
export function blocksOf(element: Element, context: Context): Block[] {
  const blocks: Block[] = [];
  let line: Node[] = [];
  const endLine = () => {
    const children = runsOfAll(line, context.pictures);
    const blank = line.every((node) => node instanceof Text && !node.data.trim());
    if (children.length && !blank) blocks.push(new Paragraph({ ...context.format, children }));
    line = [];
  };
  for (const node of element instanceof SVGElement ? [element] : element.childNodes) {
    if (isBlock(node)) {
      endLine();
      blocks.push(...blockOf(node, context));
    } else line.push(node);
  }
  endLine();
  return blocks;
}
