/** Small badges on the top edge of a box. */
import { BOX_WIDTH } from "./box";

/** Its text is a letter or two, and its title says the rest. */
export type Mark = { text: string; title: string } & (
  | { kind: "person"; colour: string }
  | { kind: "comments"; open: () => void }
  | { kind: "note"; tone: "accent" | "success" | "warning" | "danger" }
);

function coloursOf(mark: Mark): { fill: string; ink: string } {
  if (mark.kind === "person") return { fill: mark.colour, ink: "#ffffff" };
  const tone = mark.kind === "note" ? mark.tone : "accent";
  return { fill: `var(--${tone}-soft)`, ink: `var(--${tone})` };
}

export function Marks({ items, fault }: { items: Mark[]; fault?: string }) {
  const faults: Mark[] = fault ? [{ kind: "note", text: "!", title: fault, tone: "warning" }] : [];
  const badges = [...faults, ...items].map((mark) => ({ ...mark, ...coloursOf(mark) }));
  return badges.map((badge, at) => (
    <g
      transform={`translate(${BOX_WIDTH / 2 - 6 - at * 20} -2)`}
      data-part={badge.kind === "comments" ? "comments" : "mark"}
    >
      <title>{badge.title}</title>
      <path
        d={badge.kind === "comments" ? "M-9 9V0a9 9 0 1 1 9 9Z" : "M-9 0a9 9 0 0 0 18 0a9 9 0 0 0 -18 0Z"}
        fill={badge.fill}
        stroke={badge.ink}
      />
      <text
        y={3.3}
        font-size={badge.text.length > 1 ? 8.5 : 10}
        font-weight={700}
        text-anchor="middle"
        fill={badge.ink}
      >
        {badge.text}
      </text>
    </g>
  ));
}
