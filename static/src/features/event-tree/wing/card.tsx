/** The boxes of an event tree that is drawn as a bow-tie's right side. */
import type { ComponentChildren, ComponentProps } from "preact";
import { type Font, fitText, printable, textWidth, wrapText } from "../../../drawing/canvas/text";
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

/** Everything that the parts of a bow-tie are drawn from. */
export interface Scene {
  model: Model;
  id: string;
  values?: TreeValues;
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

/** Tall enough for all of a title, and a foot. */
export const heightFor = (title: string, width: number, least = CARD.height): number =>
  Math.max(least, (wrapText(title, width - 2 * PADDING, TITLE_FONT).length + 1) * TITLE_LINE + 14);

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

interface CardProps {
  rect: Rect;
  title: string;
  /** The foot's left and right. */
  note?: string;
  figure?: string;
  tone?: "accent" | "danger" | "warning" | "success";
  lit?: boolean;
  control?: ComponentProps<"g">;
  children?: ComponentChildren;
}

export function Card({ rect, title, note = "", figure = "", tone, lit, control, children }: CardProps) {
  const { x, y, width, height } = rect;
  const room = width - 2 * PADDING;
  const foot = note || figure ? TITLE_LINE + 2 : 0;
  const lines = wrapText(title, room, TITLE_FONT);
  const footer = { y: y + height - 22, lineHeight: TITLE_LINE };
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
        lines={[fitText(note, room - textWidth(figure, FIGURE_FONT) - 6, NOTE_FONT)]}
        x={x + PADDING}
        font={NOTE_FONT}
        align="left"
        fill={tone ? `var(--${tone})` : "var(--text-muted)"}
      />
      <TextLines {...footer} lines={[figure]} x={x + width - PADDING} font={FIGURE_FONT} align="right" />
      {children}
    </g>
  );
}
