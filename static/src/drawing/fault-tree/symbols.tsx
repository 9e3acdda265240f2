/**
 * The symbols of NUREG-0492 and IEC 61025, and the boxes that are usual for dynamic gates.
 * Each hangs from the origin and is SYMBOL_HEIGHT tall.
 */
import type { EventType, Gate, GateType, ModelEvent } from "../../model/types";
import type { Icon } from "../../ui/button";

export const SYMBOL_HEIGHT = 36;

export type Shape = GateType | EventType | "transfer";

const circle = (y: number, r: number) => `M0 ${y - r}a${r} ${r} 0 1 0 0 ${2 * r}a${r} ${r} 0 1 0 0 ${-2 * r}Z`;
const DOME = "M-18 36V18a18 18 0 0 1 36 0V36Z";
const SHIELD = "M-19 36C-19 18 -13 7 0 0C13 7 19 18 19 36Q0 25 -19 36Z";
const HOUSE = "M-16 34V14L0 0L16 14V34Z";
const BLOCK = "M-22 0H22V36H-22Z";
const BUBBLE = circle(3.5, 3.5);

const OUTLINES: Record<Shape, string> = {
  and: DOME,
  or: SHIELD,
  atleast: SHIELD,
  xor: SHIELD,
  "priority-and": DOME,
  "priority-or": SHIELD,
  spare: BLOCK,
  "functional-dependency": "M-15 0H22V36H-15L-24 18Z",
  sequence: BLOCK,
  "mutual-exclusion": BLOCK,
  inhibit: "M0 0L16 9V27L0 36L-16 27V9Z",
  not: `${BUBBLE}M0 7L19 36H-19Z`,
  nand: `${BUBBLE}M-18 36V24a18 17 0 0 1 36 0V36Z`,
  nor: `${BUBBLE}M-19 37C-19 21 -13 12 0 7C13 12 19 21 19 37Q0 28 -19 37Z`,
  basic: circle(16, 16),
  undeveloped: "M0 0L22 16L0 32L-22 16Z",
  conditioning: "M0 0a25 14 0 1 0 0 28a25 14 0 1 0 0 -28Z",
  house: HOUSE,
  initiating: circle(16, 16),
  transfer: "M0 0L19 32H-19Z",
};

const DETAILS: Partial<Record<Shape, string>> = {
  xor: "M-19 36L0 0L19 36",
  "priority-or": "M-19 36H19",
  "priority-and": "M-18 36L0 0L18 36",
  // The primary has the small compartment, and the spares the large one.
  spare: "M-22 19H22M-9 19V36M1 24V31M7 24V31M13 24V31",
  "functional-dependency": "M-5 23V31M-8 28L-5 31L-2 28M9 23V31M6 28L9 31L12 28",
  sequence: "M-14 26H14M9 22L14 26L9 30",
  "mutual-exclusion": "M-15 26H-8M8 26H15M-4 22L4 30M4 22L-4 30",
  initiating: "M3 6L-6 18H0L-3 26L6 14H0Z",
};

const CAPTIONS: Partial<Record<Shape, [text: string, baseline: number, size?: number]>> = {
  and: ["AND", 26],
  or: ["OR", 23],
  not: ["NOT", 33],
  nand: ["NAND", 29],
  nor: ["NOR", 27],
  "priority-or": ["POR", 24],
  spare: ["SPARE", 13.5, 10],
  "functional-dependency": ["FDEP", 17, 10],
  sequence: ["SEQ", 15, 10],
  "mutual-exclusion": ["MUTEX", 15, 10],
};

export const shapeOf = (element: Gate | ModelEvent): Shape => element.type ?? "basic";

/** What is written inside a symbol, where that depends on the element. */
export function symbolText(element: Gate | ModelEvent, inputCount?: number): string | undefined {
  if (element.type === "atleast") return `${element.k ?? "k"}/${inputCount ?? element.inputs?.length ?? 0}`;
  return element.type === "house" ? (element.state ? "T" : "F") : undefined;
}

interface SymbolProps {
  shape: Shape;
  text?: string;
  x?: number;
  y?: number;
  fill?: string;
  stroke?: string;
}

export function ElementSymbol({
  shape,
  text,
  x = 0,
  y = 0,
  fill = "var(--surface)",
  stroke = "var(--line)",
}: SymbolProps) {
  const [caption, baseline, size] = text ? [text, shape === "atleast" ? 24 : 27] : (CAPTIONS[shape] ?? []);
  return (
    <g transform={`translate(${x} ${y})`}>
      <path d={OUTLINES[shape]} fill={fill} stroke={stroke} stroke-width={1.4} stroke-linejoin="round" />
      {DETAILS[shape] && (
        <path d={DETAILS[shape]} fill="none" stroke={stroke} stroke-width={1.2} stroke-linejoin="round" />
      )}
      {caption && (
        <text
          y={baseline}
          font-size={size ?? Math.min(text ? 11 : 9.5, 36 / caption.length + 0.5) - (shape === "not" ? 1 : 0)}
          font-weight={600}
          text-anchor="middle"
          fill="var(--text)"
        >
          {caption}
        </text>
      )}
    </g>
  );
}

const iconOf =
  (shape: Shape): Icon =>
  ({ size = 15 }) => (
    <svg class="lucide" width={size} height={size} viewBox="-24 -6 48 48" aria-hidden="true">
      <path
        d={OUTLINES[shape] + (DETAILS[shape] ?? "")}
        fill="none"
        stroke="currentColor"
        stroke-width={3.6}
        stroke-linejoin="round"
      />
    </svg>
  );

/** The same symbols at the size of an icon. */
export const SHAPE_ICONS = Object.fromEntries(
  (Object.keys(OUTLINES) as Shape[]).map((shape) => [shape, iconOf(shape)]),
) as Record<Shape, Icon>;
