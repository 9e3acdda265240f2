/** The report's diagrams, charts and logo, as PNG. */
import { embeddedFonts } from "../../../drawing/canvas/picture";

export interface Drawn {
  data: ArrayBuffer;
  /** In CSS pixels, as it is to be placed. */
  width: number;
  height: number;
  title: string;
}

export type Pictures = Map<Element, Drawn>;

/** About 240 dots to the inch. */
const SHARPNESS = 2.5;
/** What leaves room for a heading and a caption on Word's page. */
const TALLEST = { upright: 850, sideways: 550 };

/** A picture that stands alone has no style sheet, so these are written into it. */
const PAINT = [
  ..."fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray stroke-linecap stroke-linejoin".split(" "),
  ..."opacity paint-order stop-color visibility display direction unicode-bidi text-anchor dominant-baseline".split(
    " ",
  ),
  ..."font-family font-size font-weight font-style font-variant-numeric text-rendering".split(" "),
];

function markupOf(svg: SVGSVGElement, width: number, height: number, fonts: string): string {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const copies = [copy, ...copy.querySelectorAll<SVGElement>("*")];
  for (const [at, element] of [svg, ...svg.querySelectorAll("*")].entries()) {
    const style = getComputedStyle(element);
    for (const property of PAINT) copies[at]?.style.setProperty(property, style.getPropertyValue(property));
  }
  const { width: shownWidth, height: shownHeight } = svg.getBoundingClientRect();
  if (!svg.hasAttribute("viewBox")) copy.setAttribute("viewBox", `0 0 ${shownWidth} ${shownHeight}`);
  copy.setAttribute("width", `${width}`);
  copy.setAttribute("height", `${height}`);
  if (svg.querySelector("text")) {
    copy.appendChild(document.createElementNS(svg.namespaceURI, "style")).textContent = fonts;
  }
  return new XMLSerializer().serializeToString(copy);
}

async function toPng(image: HTMLImageElement, width: number, height: number): Promise<ArrayBuffer> {
  await image.decode();
  const canvas = new OffscreenCanvas(Math.ceil(width * SHARPNESS), Math.ceil(height * SHARPNESS));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return (await canvas.convertToBlob()).arrayBuffer();
}

async function draw(element: SVGSVGElement | HTMLImageElement, fonts: string): Promise<Drawn> {
  const box = element.getBoundingClientRect();
  const scale = Math.min(1, TALLEST[element.closest(".sideways") ? "sideways" : "upright"] / box.height);
  const [width, height] = [box.width * scale, box.height * scale];
  if (element instanceof HTMLImageElement)
    return { data: await toPng(element, width, height), width, height, title: element.alt };
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([markupOf(element, width, height, fonts)], { type: "image/svg+xml" }));
  const title = element.ariaLabel ?? element.querySelector(":scope > title")?.textContent ?? "";
  try {
    return { data: await toPng(image, width, height), width, height, title };
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

/** Icons, and the bars beside a table's figures, say nothing that the text does not. */
const ORNAMENTS = ".lucide, td .share-bar, svg svg";

export async function drawPictures(sheets: HTMLElement[]): Promise<Pictures> {
  const [fonts, pictures] = [await embeddedFonts(), new Map<Element, Drawn>()];
  for (const element of sheets.flatMap((sheet) => [
    ...sheet.querySelectorAll<SVGSVGElement | HTMLImageElement>("svg, img"),
  ])) {
    const { width, height } = element.getBoundingClientRect();
    const broken = element instanceof HTMLImageElement && !element.naturalWidth;
    if (width && height && !broken && !element.matches(ORNAMENTS)) pictures.set(element, await draw(element, fonts));
  }
  return pictures;
}
