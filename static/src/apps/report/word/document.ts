/** The report as a Word file. It is read off the page, so it carries every section, whichever feature made it. */
import {
  Document,
  Footer,
  Header,
  type ISectionOptions,
  Packer,
  PageNumber,
  PageOrientation,
  Paragraph,
  Tab,
  TabStopType,
  TextRun,
} from "docx";
import { SIDEWAYS, UPRIGHT } from "../../../workbench/report/paging";
import { personName, type Source } from "../../../workbench/report/source";
import type { Running } from "../running";
import { blocksOf, TWIPS } from "./blocks";
import { drawPictures, type Pictures } from "./pictures";
import { storable } from "./runs";

/** A4, in twentieths of a point. The side margins leave the width that a sheet has on screen. */
const PAPER = { width: 11906, height: 16838 };
const MARGIN = { left: 850, right: 850, top: 1000, bottom: 1000, header: 500, footer: 500 };
const [INK, MUTED, DANGER] = ["1b1e28", "5b6272", "c0262d"];

const heading = (points: number, before: number, outlineLevel?: number) => ({
  run: { size: 2 * points, bold: true, color: INK },
  paragraph: { spacing: { before, after: 100 }, keepNext: true, outlineLevel },
});

const STYLES = {
  default: {
    document: { run: { font: "Arial", size: 18, language: { value: "en-GB" } }, paragraph: { spacing: { after: 80 } } },
    title: heading(24, 60),
    heading1: heading(13, 120, 0),
    heading2: heading(10, 220, 1),
    heading3: heading(9, 160, 2),
  },
  paragraphStyles: [{ id: "TableText", name: "Table Text", run: { size: 17 }, paragraph: { spacing: { after: 0 } } }],
};

function sectionOf(sheet: HTMLElement, pictures: Pictures, { mark, draft, foot }: Running): ISectionOptions {
  const sideways = sheet.matches(".sideways");
  const line = (left: string, right: TextRun) =>
    new Paragraph({
      tabStops: [{ type: TabStopType.RIGHT, position: (sideways ? SIDEWAYS : UPRIGHT).width * TWIPS }],
      children: [new TextRun({ children: [storable(left), new Tab()], size: 15, color: MUTED }), right],
    });
  const diagramPage = /^page-(\d+)$/.exec(sheet.id)?.[1];
  const head = diagramPage
    ? `${sheet.dataset.head} · diagram page ${diagramPage}. Transfers name diagram pages`
    : (sheet.dataset.head ?? "");
  const standing = new TextRun({ text: mark, bold: true, size: draft ? 21 : 15, color: draft ? DANGER : MUTED });
  const number = new TextRun({
    children: ["Page ", PageNumber.CURRENT, " of ", PageNumber.TOTAL_PAGES],
    size: 15,
    color: MUTED,
  });
  const orientation = sideways ? PageOrientation.LANDSCAPE : PageOrientation.PORTRAIT;
  return {
    properties: { page: { size: { ...PAPER, orientation }, margin: MARGIN } },
    headers: { default: new Header({ children: [line(head, standing)] }) },
    footers: { default: new Footer({ children: [line(foot, number)] }) },
    children: blocksOf(sheet, { pictures }),
  };
}

export async function wordFileOf(
  sheets: HTMLElement[],
  { model, approval, savedBy }: Source,
  running: Running,
): Promise<Blob> {
  const pictures = await drawPictures(sheets);
  const file = new Document({
    title: storable(model.name),
    creator: storable(approval ? personName(approval.prepared) : savedBy),
    lastModifiedBy: "Treefall",
    // The contents' page numbers are fields, which only the word processor can work out.
    features: { updateFields: true },
    styles: STYLES,
    sections: sheets.map((sheet) => sectionOf(sheet, pictures, running)),
  });
  return Packer.toBlob(file);
}
