/** A line of the page as Word's runs of text and pictures. */
import { ImageRun, InternalHyperlink, type ParagraphChild, SimpleField, TextRun } from "docx";
import type { Pictures } from "./pictures";

/** XML cannot hold control characters or half a surrogate pair, and Word refuses a file that has one. */
export const storable = (text: string): string => text.replace(/[\p{Cs}\uFFFE\uFFFF]|(?![\t\n\r])\p{Cc}/gu, " ");

/** Word allows only letters, digits and underscores in a bookmark's name. */
export const bookmarkOf = (id: string): string => id.replace(/\W/g, "_").slice(0, 40);

export const isHidden = (element: Element): boolean =>
  element.matches(".visually-hidden, style") || getComputedStyle(element).display === "none";

/** Nothing for a colour that is see-through, or that the browser does not give as plain red, green and blue. */
export function hexOf(colour: string): string | undefined {
  const channels = /^rgb\((\d+), (\d+), (\d+)\)$/.exec(colour)?.slice(1);
  return channels?.map((channel) => Number(channel).toString(16).padStart(2, "0")).join("");
}

function textRun(text: string, parent: Element): TextRun {
  // A heading takes its looks from its style, so that the reader's template can change them.
  if (parent.closest("h1, h2, h3, h4")) return new TextRun(text);
  const style = getComputedStyle(parent);
  const label = parent.closest(".badge, .chip");
  const fill = label ? hexOf(getComputedStyle(label).backgroundColor) : undefined;
  return new TextRun({
    text,
    bold: Number(style.fontWeight) >= 600 || undefined,
    italics: style.fontStyle === "italic" || undefined,
    strike: style.textDecorationLine.includes("line-through") || undefined,
    subScript: parent.closest("sub") ? true : undefined,
    superScript: parent.closest("sup") ? true : undefined,
    rightToLeft: style.direction === "rtl" || undefined,
    color: hexOf(style.color),
    shading: fill ? { fill } : undefined,
  });
}

export function runsOf(node: Node, pictures: Pictures): ParagraphChild[] {
  if (node instanceof Text) {
    return node.data && node.parentElement
      ? [textRun(storable(node.data).replace(/[ \t\n\r]+/g, " "), node.parentElement)]
      : [];
  }
  if (!(node instanceof Element) || isHidden(node)) return [];
  const picture = pictures.get(node);
  if (picture) {
    const { data, width, height, title } = picture;
    const altText = { name: "Picture", description: storable(title) };
    return [new ImageRun({ type: "png", data, transformation: { width, height }, altText })];
  }
  if (node instanceof SVGElement) return [];
  if (node.matches("br")) return [new TextRun({ break: 1 })];
  if (node.matches(".contents a")) {
    const anchor = bookmarkOf(node.getAttribute("href")?.slice(1) ?? "");
    return [
      new InternalHyperlink({ anchor, children: [new TextRun("page ")] }),
      new SimpleField(`PAGEREF ${anchor} \\h`, "–"),
    ];
  }
  return runsOfAll([...node.childNodes], pictures);
}

/** On the page, the parts of a row are kept apart by gaps and margins. Here they need spaces. */
export function runsOfAll(nodes: Node[], pictures: Pictures): ParagraphChild[] {
  const parent = nodes[0]?.parentElement;
  const inRow = !!parent && /flex|grid/.test(getComputedStyle(parent).display);
  return nodes.flatMap((node, at) => {
    const runs = runsOf(node, pictures);
    const hasMargin = node instanceof Element && Number.parseFloat(getComputedStyle(node).marginInlineStart) > 0;
    const apart = (inRow && (node instanceof Element || nodes[at - 1] instanceof Element)) || hasMargin;
    const spaced = /\s$/.test(nodes[at - 1]?.textContent ?? " ") || /^\s/.test(node.textContent ?? "");
    return apart && !spaced && runs.length ? [new TextRun(" "), ...runs] : runs;
  });
}
