import { isConstraint } from "../../model/dynamic";
import { caption } from "../../model/names";
import { isGate } from "../../model/types";
import { formatValue } from "../../ui/format";
import { steady } from "../../ui/steady";
import { type Font, printable, textWidth } from "../canvas/text";
import { TextLines } from "../canvas/text-lines";
import {
  BODY_FONT,
  BOX_PADDING,
  BOX_WIDTH,
  type BoxText,
  boxText,
  FOOTER_LINE_HEIGHT,
  LINE_HEIGHT,
  NAME_FONT,
} from "./box";
import { DROP, STEM, type TreeNode } from "./layout";
import { ElementSymbol, shapeOf, symbolText } from "./symbols";

/** How one element is drawn, beyond what the model says. */
export interface Look {
  value?: string;
  /** A gate's failure frequency, written under its value. */
  frequency?: string;
  /** Whether a gate meets its target. A `tag` takes its place. */
  verdict?: { text: string; tone: Look["tone"] };
  tone?: "accent" | "danger" | "success" | "warning";
  /** Says in a word what the tone says in colour. */
  tag?: string;
  /** A share of 0..1, shown as a tint and as a bar. */
  heat?: number;
  faint?: boolean;
  /** A house event's state, where a case sets it. */
  state?: boolean;
  /** Written in a transfer's triangle: the sheet that it leads to. */
  sheet?: string;
  /** It stands for more inputs of a gate whose symbol is on another sheet. */
  continued?: boolean;
  /** The n of a voting gate, some of whose inputs are on other sheets. */
  inputCount?: number;
  /** In place of the node's own role, where its gate's inputs are on several sheets. */
  role?: string;
}

const HALF = BOX_WIDTH / 2;
const TAG_FONT: Font = { size: 9.5, weight: 600 };

function Tag({ text, colour }: { text: string; colour: string }) {
  const width = textWidth(text, TAG_FONT) + 12;
  return (
    <g transform={`translate(${6 - HALF} -10)`}>
      <rect width={width} height={14} rx={7} fill={colour} />
      <text
        x={width / 2}
        y={10.3}
        font-size={TAG_FONT.size}
        font-weight={TAG_FONT.weight}
        text-anchor="middle"
        fill="var(--surface)"
      >
        {text}
      </text>
    </g>
  );
}

function Negation({ stroke }: { stroke: string }) {
  return (
    <g transform={`translate(0 ${-DROP})`}>
      <circle cy={DROP - 5} r={4.5} fill="var(--surface)" stroke={stroke} stroke-width={1.4} />
      <text x={8} y={DROP - 4} font-size={9} font-weight={600} fill="var(--text)">
        NOT
      </text>
    </g>
  );
}

/** Beside the line up to a dynamic gate. */
function Role({ text, negated }: { text: string; negated: boolean }) {
  return (
    <text data-part="role" x={negated ? 32 : 5} y={-7} font-size={10} font-weight={600} fill="var(--text-muted)">
      {text}
    </text>
  );
}

interface BoxProps {
  text: BoxText;
  height: number;
  fill: string;
  stroke: string;
  toned: boolean;
  dashed: boolean;
}

const Box = steady(({ text, height, fill, stroke, toned, dashed }: BoxProps) => {
  const footer = height - text.footerHeight;
  return (
    <>
      <rect
        x={-HALF}
        width={BOX_WIDTH}
        height={height}
        rx={5}
        fill={fill}
        stroke={stroke}
        stroke-width={toned ? 1.8 : 1}
        stroke-dasharray={dashed ? "4 3" : undefined}
      />
      <path
        d={`M${1 - HALF} ${footer}H${HALF - 1}`}
        stroke={toned ? stroke : "var(--border-strong)"}
        stroke-width={0.6}
      />
      <TextLines
        lines={text.body}
        x={0}
        y={(footer - text.body.length * LINE_HEIGHT) / 2}
        font={BODY_FONT}
        lineHeight={LINE_HEIGHT}
      />
      <TextLines
        lines={text.name}
        x={BOX_PADDING - HALF}
        y={footer + 3}
        font={NAME_FONT}
        lineHeight={FOOTER_LINE_HEIGHT}
        align="left"
        fill="var(--text-muted)"
      />
    </>
  );
});

const SteadySymbol = steady(ElementSymbol);

function NodeSymbol({ node, look, fill, stroke }: { node: TreeNode; look: Look; fill: string; stroke: string }) {
  const { element, form } = node;
  const y = node.height + STEM;
  if (look.continued && form === "open") return null;
  if (form === "transfer")
    return <ElementSymbol shape="transfer" text={look.sheet} y={y} fill={fill} stroke={stroke} />;
  const beside = form === "collapsed" && isGate(element) ? `+${element.inputs?.length ?? 0}` : undefined;
  const uses = form === "event" ? node.uses : 0;
  const repeated = uses > 1;
  return (
    <>
      <SteadySymbol
        shape={shapeOf(element)}
        text={symbolText(
          look.state === undefined ? element : { name: "", type: "house", state: look.state },
          look.inputCount ?? node.votes,
        )}
        y={y}
        fill={fill}
        stroke={stroke}
      />
      {(beside || repeated) && (
        <g
          transform={`translate(${element.type === "conditioning" ? 28 : 24} ${y + 8})`}
          data-part={beside ? "fold" : "repeat"}
        >
          <rect
            width={(beside ?? `×${uses}`).length * 6.5 + 10}
            height={17}
            rx={8.5}
            fill={beside ? "var(--accent-soft)" : "var(--hover)"}
          />
          <text x={5} y={12.3} font-size={10.5} font-weight={600} fill={beside ? "var(--accent)" : "var(--text-muted)"}>
            {beside ?? `×${uses}`}
          </text>
        </g>
      )}
    </>
  );
}

/** One gate or event: its box and its symbol, around the middle of the box's top edge. */
export function NodeShape({ node, look }: { node: TreeNode; look: Look }) {
  const { element, height } = node;
  const text = boxText(element);
  const footer = height - text.footerHeight;
  const stroke = look.tone ? `var(--${look.tone})` : "var(--line)";
  const warmth =
    look.heat !== undefined && `color-mix(in srgb, var(--danger) ${Math.round(look.heat * 40)}%, var(--surface))`;
  const fill = look.tone ? `var(--${look.tone}-soft)` : warmth || "var(--surface)";
  const role = look.role ?? node.role;
  // A nested formula has no name of its own, so its box is only hinted at.
  const unnamed = isGate(element) && element.inline && !element.description && node.form === "open" && node.up;
  return (
    <>
      {/* Hides the line behind a see-through symbol. */}
      {look.faint && node.children.length > 0 && (
        <ElementSymbol shape={shapeOf(element)} text=" " y={height + STEM} stroke="none" />
      )}
      <g opacity={look.faint ? 0.4 : undefined}>
        <title>{printable(caption(element))}</title>
        {unnamed ? (
          <path d={`M0 0V${height}`} stroke={stroke} stroke-width={1.2} />
        ) : (
          <Box
            text={text}
            height={height}
            fill={fill}
            stroke={stroke}
            toned={!!look.tone}
            dashed={isConstraint(element)}
          />
        )}
        {!!look.heat && (
          <path d={`M${1 - HALF} ${footer}h${look.heat * (BOX_WIDTH - 2)}`} stroke="var(--danger)" stroke-width={3} />
        )}
        {look.value && (
          <text
            data-part="value"
            x={unnamed ? 8 : HALF - BOX_PADDING}
            y={height - 6}
            font-size={11}
            font-weight={500}
            text-anchor={unnamed ? "start" : "end"}
            fill="var(--text)"
          >
            {look.value}
          </text>
        )}
        {look.frequency && !unnamed && (
          <text
            data-part="frequency"
            x={HALF}
            y={height + 13}
            font-size={10.5}
            text-anchor="end"
            fill="var(--text-muted)"
          >
            {look.frequency}
          </text>
        )}
        {element.type === "functional-dependency" && element.probability != null && (
          <text x={HALF - BOX_PADDING} y={height - 6} font-size={11} text-anchor="end" fill="var(--text-muted)">
            p = {formatValue(element.probability)}
          </text>
        )}
        <NodeSymbol node={node} look={look} fill={fill} stroke={stroke} />
        {node.via && <Negation stroke={stroke} />}
        {role && <Role text={role} negated={!!node.via} />}
        {look.tag && <Tag text={look.tag} colour={stroke} />}
        {look.verdict && !look.tag && (
          <g data-part="verdict">
            <Tag text={look.verdict.text} colour={`var(--${look.verdict.tone})`} />
          </g>
        )}
      </g>
    </>
  );
}
