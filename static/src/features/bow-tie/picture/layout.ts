/** Where each part of a bow-tie stands. Boxes grow to hold all their text, so nothing is ever cut short. */
import { type Font, fontVersion, wrapText } from "../../../drawing/canvas/text";
import type { Rect } from "../../../drawing/canvas/viewport";
import { hasPaths, type Line, linesOf, plainNumber, subjectName } from "../../../model/bow-ties";
import { eventTreeOf } from "../../../model/event-tree-paths";
import { drawWing, type Wing } from "../../event-tree";
import { facetValue, NOT_GIVEN } from "../facets";
import type { Scene } from "./scene";

export type Kind = "hazard" | "top" | "threat" | "consequence" | "barrier" | "factor" | "control";

export interface Card {
  key: string;
  kind: Kind;
  /** Of the bow-tie, the threat's gate or event, the end state, the barrier or the factor. */
  id: string;
  label: string;
  line?: Line;
  /** The barrier that a factor or a control is under, and the factor that a control is under. */
  barrier?: string;
  factor?: string;
  rect: Rect;
  font: Font;
  text: string[];
  /** Smaller lines under the text: the value that it is coloured by. */
  notes: string[];
  /** How many lines are kept for figures, whether or not those have arrived. */
  figures: number;
}

export interface Row {
  line: Line;
  /** The height at which the line runs, and the band that belongs to it. */
  y: number;
  top: number;
  bottom: number;
  /** Where its first barrier's column begins. */
  x: number;
  /** Where it meets its threat or consequence, and where it bends towards the top event. */
  outer: number;
  inner: number;
}

export interface Layout {
  cards: Card[];
  rows: Row[];
  radius: number;
  wing?: Wing;
  /** Where the next threat and the next consequence would go. */
  next: Partial<Record<Line["side"], Rect>>;
  bounds: Rect;
}

export const COLUMN = 120;
export const PADDING = 7;
export const NOTE_FONT: Font = { size: 11 };
export const SMALL_LINE = 15;
export const lineHeight = ({ size }: Font): number => size + 3;
/** How far a barrier's post reaches above and below its line. */
export const POST = 12;

const SUBJECT_WIDTH = 140;
const [FAN, ROW_GAP, MARGIN] = [58, 12, 8];
const FONTS: Record<Kind, Font> = {
  hazard: { size: 14, weight: 600 },
  top: { size: 15, weight: 600 },
  threat: { size: 14, weight: 550 },
  consequence: { size: 14, weight: 550 },
  barrier: { size: 13, weight: 450 },
  factor: { size: 12, weight: 500 },
  control: { size: 12 },
};

export const keyOf = (line: Pick<Line, "id">, ...under: string[]): string => ["line", line.id, ...under].join("/");

export const contentHeight = ({ text, font, notes, figures }: Omit<Card, "rect">): number =>
  Math.max(1, text.length) * lineHeight(font) + (notes.length + figures) * SMALL_LINE + (figures ? 2 : 0);

type Wanted = Pick<Card, "key" | "kind" | "id" | "label" | "line" | "barrier" | "factor">;

function sized(wanted: Wanted, place: Omit<Rect, "height">, figures = 0, note = ""): Card {
  const [font, room] = [FONTS[wanted.kind], place.width - 2 * PADDING];
  const text = wrapText(wanted.label, room, font);
  const card = { ...wanted, font, text, notes: wrapText(note, room, NOTE_FONT), figures };
  return { ...card, rect: { ...place, height: contentHeight(card) + 2 * PADDING - 2 } };
}

/** A barrier with its degradation factors and their controls under it, for a line at y = 0. */
function column({ model, colourBy, folded }: Scene, line: Line, id: string, x: number): Card[] {
  const cards: Card[] = [];
  let y = POST + 3;
  const add = (wanted: Wanted, indent: number, figures = 0) => {
    const barrier = wanted.kind === "factor" ? undefined : model.barriers[wanted.id];
    const value = barrier && !barrier.modifier && colourBy ? facetValue(barrier, colourBy) : NOT_GIVEN;
    const place = { x: x + 3 + indent, y, width: COLUMN - 6 - indent };
    const card = sized(wanted, place, figures, value === NOT_GIVEN ? "" : value);
    cards.push(card);
    y += card.rect.height + 6;
  };
  const { name = "", gate, degradations = [] } = model.barriers[id] ?? {};
  add({ key: keyOf(line, id), kind: "barrier", id, label: name, line }, 0, Number(plainNumber(model, gate) !== null));
  for (const factor of folded ? [] : degradations) {
    const under = { line, barrier: id };
    add({ ...under, key: keyOf(line, id, factor.id), kind: "factor", id: factor.id, label: factor.name }, 0);
    for (const control of factor.controls ?? []) {
      const [key, label] = [keyOf(line, id, factor.id, control), model.barriers[control]?.name ?? ""];
      add({ ...under, key, kind: "control", id: control, label, factor: factor.id }, 10);
    }
  }
  return cards;
}

/** One side's lines, one below the other, about y = 0 or else from `from` down. */
function side(scene: Scene, lines: Line[], sign: -1 | 1, radius: number, quantified: boolean, from?: number) {
  const columns = Math.max(lines.length ? 0.8 : 0, ...lines.map(({ barriers }) => barriers.length));
  const inner = sign * (radius + FAN);
  const outer = inner + sign * (columns * COLUMN + 10);
  const [x, subjectX] = sign < 0 ? [outer + 10, outer - SUBJECT_WIDTH] : [inner, outer];
  const bands = lines.map((line) => {
    const { model } = scene;
    const hasLimit = line.side === "consequence" && !!model.end_states[line.subject]?.tolerable;
    const figures = line.side === "threat" ? plainNumber(model, line.subject) !== null : quantified;
    const wanted = { key: keyOf(line), kind: line.side, id: line.subject, label: subjectName(model, line), line };
    const subject = sized(wanted, { x: subjectX, y: 0, width: SUBJECT_WIDTH }, figures ? 1 + Number(hasLimit) : 0);
    subject.rect.height = Math.max(44, subject.rect.height + 4);
    subject.rect.y = -22;
    const cards = [subject, ...line.barriers.flatMap((id, at) => column(scene, line, id, x + at * COLUMN))];
    return { line, cards, height: 22 + Math.max(...cards.map(({ rect }) => rect.y + rect.height)) + ROW_GAP };
  });
  // The top event is level with the middle of the lines themselves, whatever hangs under the last.
  let top = from ?? -22 - bands.slice(0, -1).reduce((sum, { height }) => sum + height, 0) / 2;
  const rows = bands.map(({ line, cards, height }): Row => {
    const row = { line, y: top + 22, top, bottom: top + height, x, outer, inner };
    for (const { rect } of cards) rect.y += row.y;
    top += height;
    return row;
  });
  const next = { x: subjectX, y: lines.length ? top : -16, width: SUBJECT_WIDTH, height: 32 };
  return { rows, cards: bands.flatMap(({ cards }) => cards), next };
}

/** The smallest circle that holds all of the name. */
function topEvent(id: string, label: string, figures: number): Card {
  for (let radius = 60; ; radius += 6) {
    const card = sized({ key: "top", kind: "top", id, label }, { x: 0, y: 0, width: 1.62 * radius + PADDING }, figures);
    const breaksWords = radius < 84 && card.text.join(" ") !== label.trim().replace(/\s+/g, " ");
    if (contentHeight(card) <= 1.15 * radius && !breaksWords)
      return { ...card, rect: { x: -radius, y: -radius, width: 2 * radius, height: 2 * radius } };
  }
}

function around(rects: Rect[]): Rect {
  const edge = (read: (rect: Rect) => number) =>
    rects.reduce((most, rect) => Math.max(most, read(rect)), -Infinity) + MARGIN;
  const [x, y] = [-edge((rect) => -rect.x), -edge((rect) => -rect.y)];
  return { x, y, width: edge((rect) => rect.x + rect.width) - x, height: edge((rect) => rect.y + rect.height) - y };
}

export function layOut(scene: Scene): Layout {
  fontVersion.value; // subscribes the caller, so that it lays out again when a font arrives
  const { model, id, editable } = scene;
  const [tree, lines] = [eventTreeOf(model, id), linesOf(model, id)];
  const [threats, ends] = [
    lines.filter(({ side }) => side === "threat"),
    lines.filter(({ side }) => side !== "threat"),
  ];
  const quantified = !tree.initiator?.centre || threats.some(({ subject }) => plainNumber(model, subject) !== null);
  const top = topEvent(id, (tree.initiator ?? tree).name, Number(quantified));
  const radius = top.rect.width / 2;
  const wing = hasPaths(tree) ? drawWing(scene, tree, radius) : undefined;
  const left = side(scene, threats, -1, radius, quantified);
  const right = side(scene, ends, 1, radius, quantified, wing && wing.bottom + ROW_GAP);
  const hazard = sized({ key: "hazard", kind: "hazard", id, label: tree.hazard ?? "" }, { x: -72, y: 0, width: 144 });
  hazard.rect.height += 16;
  hazard.rect.y = -radius - 26 - hazard.rect.height;
  const cards = [...(tree.hazard || editable ? [hazard] : []), top, ...left.cards, ...right.cards];
  const isOpen = editable && !!tree.initiator?.centre;
  const next: Layout["next"] = isOpen ? { threat: left.next, ...(!wing && { consequence: right.next }) } : {};
  const wingRect = wing ? [{ x: radius, y: wing.top, width: wing.right - radius, height: wing.bottom - wing.top }] : [];
  const bounds = around([...cards.map(({ rect }) => rect), ...Object.values(next), ...wingRect]);
  return { cards, rows: [...left.rows, ...right.rows], radius, wing, next, bounds };
}
