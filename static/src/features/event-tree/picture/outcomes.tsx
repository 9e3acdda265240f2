/** The table at the right of an event tree: a row for each path, with its sequence, end state, value and bar. */
import { type Font, printable, textWidth, wrapText } from "../../../drawing/canvas/text";
import { TextLines } from "../../../drawing/canvas/text-lines";
import { endsOf, eventTreeOf, sequenceKey, sequenceOf, sequencesAfter } from "../../../model/event-tree-paths";
import type { Branch, EndState, EventTree, Model } from "../../../model/types";
import { type Notation, notationOf } from "../../../ui/format";
import type { Stretch } from "../layout";
import { type Figure, figureText, type TreeValues, total } from "../values";
import { severityText, severityTone } from "../wording";
import { BODY_FONT, type Geometry, HEAD_FONT, INSET, LINE, SMALL_FONT, TRANSFER_WIDTH } from "./geometry";

export interface OutcomesProps {
  model: Model;
  id: string;
  tree: EventTree;
  geometry: Geometry;
  values?: TreeValues;
  lit?: ReadonlySet<Stretch>;
  /** Invites an end state where there is none. */
  editable?: boolean;
  /** On paper: says where a transfer leads. */
  transferText?: (tree: string) => string;
}

function edges({ x, columns, outcome }: Geometry) {
  const sequence = x(columns);
  const endState = sequence + outcome.sequence;
  const severity = endState + outcome.endState;
  const bar = severity + outcome.severity + outcome.value;
  return { sequence, endState, severity, bar };
}

interface RowValue {
  figure?: Figure;
  /** It is the value of other paths too. */
  shared: boolean;
  /** It stands on a row above. */
  repeated: boolean;
}

/** A sequence's value stands on the first of its paths. A transfer has one only if its sequences have no other path. */
function rowValues({ model, id, tree, geometry, values }: OutcomesProps): RowValue[] {
  const keysAfter = (end: Branch) => [...new Set(sequencesAfter(model, tree, end).map(sequenceKey))];
  // Counted in the whole tree, since `tree` may be one page of it.
  const paths = new Map<string, number>();
  for (const key of endsOf(eventTreeOf(model, id)).flatMap(([end]) => keysAfter(end))) {
    paths.set(key, (paths.get(key) ?? 0) + 1);
  }
  const shown = new Set<string>();
  return geometry.rows.map(({ branch }) => {
    const sequences = sequencesAfter(model, tree, branch);
    const keys = sequences.map(sequenceKey);
    const shared = keys.some((key) => (paths.get(key) ?? 0) > 1);
    const [key] = keys;
    if (branch.transfer || !key)
      return { figure: shared ? undefined : total(values, sequences), shared, repeated: false };
    const repeated = shown.has(key);
    shown.add(key);
    return { figure: repeated ? undefined : values?.sequences.get(key), shared, repeated };
  });
}

function SeverityPill({ model, state, x, y }: { model: Model; state?: EndState; x: number; y: number }) {
  const tone = severityTone(model, state);
  if (!tone) return null;
  const text = severityText(state?.severity ?? 0);
  const width = Math.max(22, textWidth(text, HEAD_FONT) + 12);
  return (
    <>
      <rect x={x - width / 2} y={y - 9} width={width} height={18} rx={9} fill={`var(--${tone}-soft)`} />
      <TextLines lines={[text]} x={x} y={y - LINE / 2} font={HEAD_FONT} fill={`var(--${tone})`} />
    </>
  );
}

function Row(props: OutcomesProps & RowValue & { row: Stretch; share: number; notation: Notation }) {
  const { model, tree, geometry, row, figure, shared, repeated, share } = props;
  const { outcome, rowHeight } = geometry;
  const [at, y] = [edges(geometry), geometry.y(row.row)];
  const sequence = sequenceOf(tree, row.branch);
  const state = model.end_states[sequence?.end_state ?? ""];
  const { transfer } = row.branch;
  const lit = props.lit?.has(row);
  const cell = (text: string, x: number, width: number, font: Font, fill?: string) => {
    const lines = wrapText(text, width - INSET, font, geometry.whole ? Infinity : 1);
    const top = y - (lines.length * LINE) / 2;
    return <TextLines {...{ lines, font, fill }} x={x + INSET} y={top} lineHeight={LINE} align="left" />;
  };
  const figureCell = (text: string, top: number, font: Font, fill?: string) => (
    <TextLines lines={[text]} x={at.bar - INSET} y={y + top} lineHeight={LINE} font={font} align="right" fill={fill} />
  );
  const nameWidth = outcome.sequence + outcome.endState + outcome.severity;
  return (
    <g data-lit={lit ? "outcome" : undefined}>
      {sequence && (
        <title>{printable([sequence.name, sequence.description, state?.name].filter(Boolean).join("\n"))}</title>
      )}
      {lit && (
        <rect
          x={at.sequence}
          y={y - rowHeight / 2}
          width={outcome.width}
          height={rowHeight}
          fill="var(--accent-soft)"
        />
      )}
      {sequence && cell(sequence.name, at.sequence, outcome.sequence, HEAD_FONT)}
      {transfer && (
        <path
          d={`M${at.sequence + INSET} ${y - 6}l11 6l-11 6Z`}
          fill="none"
          stroke="var(--accent)"
          stroke-width={1.4}
        />
      )}
      {transfer &&
        cell(
          props.transferText?.(transfer) ?? `To ${model.event_trees[transfer]?.name}`,
          at.sequence + TRANSFER_WIDTH,
          nameWidth - TRANSFER_WIDTH + (figure ? 0 : outcome.value + outcome.bar),
          BODY_FONT,
          "var(--accent)",
        )}
      {!sequence && !transfer && cell("No end", at.sequence, nameWidth, BODY_FONT, "var(--warning)")}
      {state && cell(state.name, at.endState, outcome.endState, BODY_FONT)}
      {sequence &&
        !state &&
        props.editable &&
        geometry.endStates &&
        cell("–", at.endState, outcome.endState, BODY_FONT, "var(--text-muted)")}
      <SeverityPill model={model} state={state} x={at.severity + outcome.severity / 2} y={y} />
      {repeated && figureCell("see above", -LINE / 2, SMALL_FONT, "var(--text-muted)")}
      {figure && (
        <>
          {figureCell(figureText(figure, props.notation), shared ? -LINE + 1 : -LINE / 2, BODY_FONT)}
          {shared && figureCell("all its paths", -1, SMALL_FONT, "var(--text-muted)")}
          <rect
            x={at.bar}
            y={y - 4}
            width={share * (outcome.bar - INSET)}
            height={8}
            rx={2}
            fill={`var(--${severityTone(model, state) ?? "accent"})`}
          />
        </>
      )}
    </g>
  );
}

export function Outcomes(props: OutcomesProps) {
  const { x, columns, rows, outcome, bounds } = props.geometry;
  const valued = rowValues(props);
  // One scale for all the pages of a tree, starting a decade below its least value so that that still shows.
  const all = [...(props.values?.sequences.values() ?? []), ...valued.map(({ figure }) => figure)];
  const notation = notationOf(all.map((figure) => figure?.value));
  const logs = all.flatMap((figure) => (figure?.value ? Math.log10(figure.value) : []));
  const [floor, top] = [Math.min(...logs) - 1, Math.max(...logs)];
  const height = bounds.y + bounds.height;
  return (
    <>
      <rect x={x(columns)} width={outcome.width} height={height} fill="var(--surface)" />
      {rows.map((row, at) => {
        const own = valued[at] as RowValue;
        const share = own.figure?.value ? (Math.log10(own.figure.value) - floor) / (top - floor) : 0;
        return <Row key={row.address.join()} {...props} {...own} {...{ row, share, notation }} />;
      })}
      <path d={`M${x(columns)} 0V${height}`} stroke="var(--border-strong)" />
    </>
  );
}

export function OutcomeHeads({
  geometry,
  alone,
  valueless,
}: {
  geometry: Geometry;
  alone?: boolean;
  valueless?: boolean;
}) {
  const { outcome, headHeight } = geometry;
  const at = edges(geometry);
  const head = (text: string, x: number, align: "left" | "centre" | "right" = "left") => (
    <TextLines
      lines={[text]}
      x={x}
      y={-6 - LINE}
      lineHeight={LINE}
      font={SMALL_FONT}
      align={align}
      fill="var(--text-muted)"
    />
  );
  return (
    <>
      <rect x={at.sequence} y={-headHeight} width={outcome.width} height={headHeight} fill="var(--surface-sunken)" />
      <path d={`M${at.sequence} ${-headHeight}V0h${outcome.width}`} fill="none" stroke="var(--border-strong)" />
      {head("Sequence", at.sequence + INSET)}
      {geometry.endStates && head("End state", at.endState + INSET)}
      {outcome.severity > 0 && head("Severity", at.severity + outcome.severity / 2, "centre")}
      {!valueless && head(alone ? "Tree alone" : "Value", at.bar - INSET, "right")}
      {!valueless && head("Log scale", at.bar)}
    </>
  );
}
