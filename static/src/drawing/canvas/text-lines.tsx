import { type Font, isRightToLeft } from "./text";

interface TextLinesProps {
  lines: string[];
  x: number;
  /** The top of the first line. */
  y: number;
  font: Font;
  lineHeight?: number;
  align?: "left" | "centre" | "right";
  fill?: string;
}

/** Lines from `wrapText`, in the direction of their script. */
export function TextLines({
  lines,
  x,
  y,
  font,
  lineHeight = font.size * 1.25,
  align = "centre",
  fill,
}: TextLinesProps) {
  const reversed = isRightToLeft(lines.join(" "));
  const anchor = align === "centre" ? "middle" : (align === "left") !== reversed ? "start" : "end";
  const baseline = y + lineHeight / 2 + font.size * 0.36;
  return lines.map((line, at) => (
    <text
      x={x}
      y={baseline + at * lineHeight}
      font-size={font.size}
      font-weight={font.weight}
      text-anchor={anchor}
      direction={reversed ? "rtl" : undefined}
      fill={fill ?? "var(--text)"}
    >
      {line}
    </text>
  ));
}
