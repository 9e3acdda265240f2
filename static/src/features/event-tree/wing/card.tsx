/** The boxes of an event tree that is drawn as a bow-tie's right side. */
import type { ComponentProps } from "preact";
import { type Font, printable, textWidth, wrapText } from "../../../drawing/canvas/text";
import { TextLines } from "../../../drawing/canvas/text-lines";
import type { Rect } from "../../../drawing/canvas/viewport";
import { descendants, nameOf } from "../../../model/graph";
import type { Model } from "../../../model/types";
import type { Stretch } from "../layout";
import type { Outcome } from "../lighting";
import type { TreeValues } from "../values";

/** What a part of the picture stands for. */
export type Part =
  { kind: "element"; id: string } | { kind: "barrier"; id: string } | { kind: "outcome"; outcome: Outcome };

/**
 * How much of the event tree is drawn: `whole`, its `paths` without the barriers' events, or an `outline` of barriers and outcomes.
 * A `summary` draws what suits a screen. Only a summary cuts anything short, so it is never exported.
 */
export type Detail = "summary" | "whole" | "paths" | "outline";

/** Everything that the parts of a bow-tie are drawn from. */
export interface Scene {
  model: Model;
  id: string;
  values?: TreeValues;
  /** Left out, it is `whole`. */
  detail?: Detail;
  litEvents?: ReadonlySet<string> | null;
  litOutcome?: Outcome | null;
  /** In the editor: the attributes that make a part a control. */
  control?: (part: Part) => ComponentProps<"g">;
}

export type LitPaths = ReadonlySet<Stretch>;

export const TITLE_FONT: Font = { size: 13, weight: 500 };
export const NOTE_FONT: Font = { size: 11.5 };
export const FIGURE_FONT: Font = { size: 12, weight: 600 };
export const CARD = { width: 168, height: 66, gap: 12 };

const PADDING = 10;
const TITLE_LINE = 16;
/** Of a card's height, what is not text. */
const SPACING = 14;

export interface CardText {
  title: string;
  /** The foot's left and right. */
  note?: string;
  figure?: string;
}

const titleLines = ({ title }: CardText, width: number) => wrapText(title, width - 2 * PADDING, TITLE_FONT);

const noteLines = ({ note = "", figure = "" }: CardText, width: number, maxLines = Infinity) =>
  wrapText(note, width - 2 * PADDING - textWidth(figure, FIGURE_FONT) - 6, NOTE_FONT, maxLines);

/** Tall enough for all of the text. In a summary the foot gets one line, so that nothing moves as it changes. */
export function heightFor({ detail }: Scene, text: CardText, width: number, least = CARD.height): number {
  const foot = detail === "summary" ? 1 : Math.max(1, noteLines(text, width).length);
  return Math.max(least, (titleLines(text, width).length + foot) * TITLE_LINE + SPACING);
}

export const middle = ({ y, height }: Rect): number => y + height / 2;

/** A level S-curve. */
export const curve = (x1: number, y1: number, x2: number, y2: number): string =>
  `M${x1} ${y1}C${(x1 + x2) / 2} ${y1} ${(x1 + x2) / 2} ${y2} ${x2} ${y2}`;

/** The names of the lit events at or under these gates. */
export function litUnder({ model, litEvents }: Scene, tops: string[]): string[] {
  if (!litEvents?.size) return [];
  const under = descendants(model, tops);
  return [...litEvents].filter((id) => under.has(id)).map((id) => nameOf(model, id));
}

export interface CardFace extends CardText {
  tone?: "accent" | "danger" | "warning" | "success";
  lit?: boolean;
  control?: ComponentProps<"g">;
}

export function Card({ rect, tone, lit, control, ...text }: CardFace & { rect: Rect }) {
  const { x, y, width, height } = rect;
  const { title, note, figure = "" } = text;
  const lines = titleLines(text, width);
  const notes = noteLines(text, width, Math.floor((height - SPACING) / TITLE_LINE) - lines.length);
  const footLines = Math.max(1, notes.length);
  const foot = note || figure ? footLines * TITLE_LINE + 2 : 0;
  const footer = { y: y + height - 6 - footLines * TITLE_LINE, lineHeight: TITLE_LINE };
  return (
    <g data-lit={lit ? "card" : undefined} {...control}>
      <title>{printable([title, note, figure].filter(Boolean).join("\n"))}</title>
      <rect
        {...rect}
        rx={8}
        fill={tone ? `var(--${tone}-soft)` : "var(--surface)"}
        stroke={tone ? `var(--${tone})` : "var(--border-strong)"}
        stroke-width={lit ? 2.5 : 1}
      />
      <TextLines
        lines={lines}
        x={x + PADDING}
        y={y + (height - foot - lines.length * TITLE_LINE) / 2}
        font={TITLE_FONT}
        lineHeight={TITLE_LINE}
        align="left"
      />
      <TextLines
        {...footer}
        lines={notes}
        x={x + PADDING}
        font={NOTE_FONT}
        align="left"
        fill={tone ? `var(--${tone})` : "var(--text-muted)"}
      />
      <TextLines {...footer} lines={[figure]} x={x + width - PADDING} font={FIGURE_FONT} align="right" />
    </g>
  );
}
