/** The box above each symbol: a wrapped description, then the name and the value. */

import type { Gate, ModelEvent } from "../../model/types";
import { type Font, fontVersion, textWidth, wrapText } from "../canvas/text";

export const BOX_WIDTH = 152;
export const BOX_PADDING = 8;
export const LINE_HEIGHT = 15;
export const FOOTER_LINE_HEIGHT = 14;
export const BODY_FONT: Font = { size: 12 };
export const NAME_FONT: Font = { size: 11, weight: 600 };

const TEXT_WIDTH = BOX_WIDTH - 2 * BOX_PADDING;
/** Room for the longest value, such as 1.23e-12/yr. */
const VALUE_WIDTH = 72;
const MAX_LINES = 8;

export interface BoxText {
  /** The description or, where there is none, the name. */
  body: string[];
  name: string[];
  footerHeight: number;
  height: number;
}

let measured = new WeakMap<object, BoxText>();
let measuredWith = 0;

function measure({ name, description = "" }: Gate | ModelEvent): BoxText {
  const described = description.trim() !== "";
  const body = wrapText(described ? description : name, TEXT_WIDTH, BODY_FONT, MAX_LINES);
  const nameLines = described ? wrapText(name, TEXT_WIDTH, NAME_FONT, 3) : [];
  const valueBelow = textWidth(nameLines.at(-1) ?? "", NAME_FONT) > TEXT_WIDTH - VALUE_WIDTH;
  const footerHeight = 6 + FOOTER_LINE_HEIGHT * Math.max(1, nameLines.length + Number(valueBelow));
  return { body, name: nameLines, footerHeight, height: 12 + LINE_HEIGHT * Math.max(2, body.length) + footerHeight };
}

export function boxText(element: Gate | ModelEvent): BoxText {
  if (measuredWith !== fontVersion.peek()) [measured, measuredWith] = [new WeakMap(), fontVersion.peek()];
  const known = measured.get(element);
  if (known) return known;
  const text = measure(element);
  measured.set(element, text);
  return text;
}
