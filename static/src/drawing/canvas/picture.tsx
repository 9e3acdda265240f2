/** Diagrams as standalone SVG and PNG files. They are always light, like the paper that they end up on. */
import "./canvas.css";
import { type ComponentChildren, createContext, render, type VNode } from "preact";
import { useContext } from "preact/hooks";
import { download } from "../../ui/download";
import { toast } from "../../ui/overlays/toast";
import { FONT_FAMILY, printable } from "./text";
import type { Rect } from "./viewport";

const PADDING = 16;
/** Browsers refuse to draw a larger canvas. */
const [MAX_SIDE, MAX_AREA] = [16_384, 100_000_000];

/** A line that stands under every picture within, such as the case that its values are of. */
export const PictureNote = createContext("");
const NOTE_HEIGHT = 24;

/** A whole diagram as one `<svg>`. Colour it with attributes such as `fill="var(--surface)"`, not with classes. */
export function Picture({ bounds, title, children }: { bounds: Rect; title: string; children: ComponentChildren }) {
  const note = useContext(PictureNote);
  const below = note ? NOTE_HEIGHT : 0;
  const [width, height] = [Math.ceil(bounds.width + 2 * PADDING), Math.ceil(bounds.height + below + 2 * PADDING)];
  return (
    <svg
      class="picture"
      role="img"
      width={width}
      height={height}
      viewBox={`${bounds.x - PADDING} ${bounds.y - PADDING} ${width} ${height}`}
      font-family={FONT_FAMILY}
      text-rendering="geometricPrecision"
    >
      <title>{printable(title)}</title>
      {children}
      {note && (
        <text x={bounds.x} y={bounds.y + bounds.height + below} font-size={12} font-weight={600} fill="var(--text)">
          {printable(note)}
        </text>
      )}
    </svg>
  );
}

/** Other programs know neither our colour names nor `color-mix`, so every colour becomes plain hexadecimal. */
function resolveColours(svg: SVGSVGElement): void {
  const probe = document.body.appendChild(document.createElement("span"));
  const context = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  const resolved = new Map<string, string>();
  probe.dataset.theme = "light";
  for (const element of svg.querySelectorAll("*")) {
    for (const attribute of element.attributes) {
      if (!["fill", "stroke", "stop-color"].includes(attribute.name) || !attribute.value.includes("var(")) continue;
      if (context && !resolved.has(attribute.value)) {
        probe.style.color = attribute.value;
        context.fillStyle = getComputedStyle(probe).color;
        context.fillRect(0, 0, 1, 1);
        const channels = [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
        resolved.set(attribute.value, `#${channels.map((part) => part.toString(16).padStart(2, "0")).join("")}`);
      }
      attribute.value = resolved.get(attribute.value) ?? "black";
    }
  }
  probe.remove();
}

const dataUrl = (blob: Blob) =>
  new Promise<string>((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.readAsDataURL(blob);
  });

/** The parts of our font that are in use, so that the text fits its boxes on any machine. */
export async function embeddedFonts(): Promise<string> {
  const loaded = new Set(
    [...document.fonts].filter((face) => face.status === "loaded").map((face) => face.unicodeRange),
  );
  const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]);
  const faces = rules.map(async (rule) => {
    if (!(rule instanceof CSSFontFaceRule) || !loaded.has(rule.style.getPropertyValue("unicode-range"))) return "";
    const path = /url\("?([^")]+)/.exec(rule.cssText)?.[1];
    if (!path) return "";
    const response = await fetch(new URL(path, rule.parentStyleSheet?.href ?? location.href)).catch(() => null);
    return response?.ok ? rule.cssText.replace(path, await dataUrl(await response.blob())) : "";
  });
  return (await Promise.all(faces)).join("");
}

async function standalone(picture: VNode): Promise<SVGSVGElement> {
  const holder = document.createElement("div");
  render(picture, holder);
  const svg = holder.querySelector("svg")?.cloneNode(true) as SVGSVGElement;
  render(null, holder);
  resolveColours(svg);
  const create = (name: string) => document.createElementNS(svg.namespaceURI, name);
  const [style, paper] = [create("style"), create("rect")];
  const { x, y, width, height } = svg.viewBox.baseVal;
  for (const [name, value] of Object.entries({ x, y, width, height, fill: "#ffffff" }))
    paper.setAttribute(name, `${value}`);
  style.textContent = await embeddedFonts();
  svg.prepend(style, paper);
  svg.removeAttribute("class");
  return svg;
}

async function toPng(markup: Blob, { width, height }: Rect): Promise<Blob> {
  const scale = Math.min(3, MAX_SIDE / width, MAX_SIDE / height, Math.sqrt(MAX_AREA / (width * height)));
  if (scale < 0.5)
    throw new Error("This diagram is too large for a readable PNG. Export SVG, or fold some of it away.");
  if (scale < 1) toast("This diagram is large, so the PNG is smaller than life size. SVG keeps every detail.");
  const image = new Image();
  image.src = URL.createObjectURL(markup);
  await image.decode();
  const canvas = new OffscreenCanvas(Math.floor(width * scale), Math.floor(height * scale));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}

/** Saves a `<Picture>`, or a component that renders one. */
export async function downloadPicture(picture: VNode, name: string, format: "svg" | "png"): Promise<void> {
  const svg = await standalone(picture);
  const text = `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(svg)}`;
  const markup = new Blob([text], { type: "image/svg+xml" });
  download(format === "svg" ? markup : await toPng(markup, svg.viewBox.baseVal), name, format);
}
