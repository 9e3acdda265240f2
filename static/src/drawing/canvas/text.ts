/** Fitting text into boxes. SVG does not wrap, so lines are measured and broken here. */
import { signal } from "@preact/signals";

export const FONT_FAMILY = '"Inter Variable", Arial, sans-serif';

export interface Font {
  size: number;
  weight?: number;
}

/** Goes up when a font arrives, after which all measurements differ. */
export const fontVersion = signal(0);

const context = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
const widths = new Map<string, number>();
const words = new Intl.Segmenter(undefined, { granularity: "word" });
const letters = new Intl.Segmenter(undefined, { granularity: "grapheme" });

document.fonts.addEventListener("loadingdone", () => {
  widths.clear();
  fontVersion.value++;
});

/** Await this before the first layout. */
export const fontsLoaded = (): Promise<unknown> => document.fonts.load(`12px ${FONT_FAMILY}`).catch(() => null);

let currentFont = "";

export function textWidth(text: string, { size, weight = 400 }: Font): number {
  const key = `${weight} ${size} ${text}`;
  let width = widths.get(key);
  if (width === undefined) {
    const font = `${weight} ${size}px ${FONT_FAMILY}`;
    if (font !== currentFont) context.font = currentFont = font;
    context.textRendering = "geometricPrecision";
    width = context.measureText(text).width;
    widths.set(key, width);
  }
  return width;
}

const graphemes = (text: string): string[] =>
  /^[ -~]*$/.test(text) ? [...text] : Array.from(letters.segment(text), (part) => part.segment);

/** The pieces that a line may break between, each with its trailing space or punctuation. */
function pieces(text: string): string[] {
  if (/^[ -~]*$/.test(text)) return text.match(/[^ ]+ ?/g) ?? [];
  const found: string[] = [];
  for (const { segment, isWordLike } of words.segment(text)) {
    if (isWordLike || !found.length || found.at(-1)?.endsWith(" ")) found.push(segment);
    else found[found.length - 1] += segment;
  }
  return found;
}

/** A word that is too long for a line breaks after its hyphens, or failing that anywhere. */
function broken(piece: string, width: number, font: Font): string[] {
  const fits = (part: string) => textWidth(part.trimEnd(), font) <= width;
  return fits(piece) ? [piece] : piece.split(/(?<=[_/-])/).flatMap((part) => (fits(part) ? part : graphemes(part)));
}

/** Lines no wider than `width`. If there are more than `maxLines`, the last ends in an ellipsis. */
export function wrapText(text: string, width: number, font: Font, maxLines = Infinity): string[] {
  const lines: string[] = [];
  // No line holds more characters than it has pixels, so the rest of a very long text need not be looked at.
  const shown = text.slice(0, Math.ceil(width * (maxLines + 1)));
  for (const paragraph of shown.split(/[\r\n]+/)) {
    let [line, used] = ["", 0];
    const clean = paragraph.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF\s]+/gu, " ").trim();
    for (const piece of pieces(clean)) {
      for (const part of broken(piece, width, font)) {
        if (line && used + textWidth(part.trimEnd(), font) > width) {
          lines.push(line.trimEnd());
          [line, used] = ["", 0];
        }
        line += part;
        used += textWidth(part, font);
      }
    }
    if (line) lines.push(line);
  }
  if (lines.length <= maxLines) return lines;
  const last = graphemes(
    lines.slice(maxLines - 1, maxLines + 1).join(maxLines === 1 && !text.includes(" ") ? "" : " "),
  );
  while (last.length && textWidth(`${last.join("")}…`, font) > width) last.pop();
  return [...lines.slice(0, maxLines - 1), `${last.join("").trimEnd()}…`];
}

/** Whether the first letter belongs to a script that is written from right to left. */
export function isRightToLeft(text: string): boolean {
  return /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u.test(text);
}

/** Text for an SVG title or label, without the characters that XML cannot hold. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]|[\p{Cs}\uFFFE\uFFFF]/gu, " ");
