/** The sizes of an event tree's picture, which follow from its text. */
import { type Font, fontVersion, textWidth, wrapText } from "../../../drawing/canvas/text";
import type { Rect } from "../../../drawing/canvas/viewport";
import { endsOf, sequenceOf } from "../../../model/event-tree-paths";
import type { EventTree, Model } from "../../../model/types";
import { type Layout, layOut, START } from "../layout";
import { severityText } from "../wording";

export const HEAD_FONT: Font = { size: 12, weight: 600 };
export const BODY_FONT: Font = { size: 12 };
export const SMALL_FONT: Font = { size: 11 };
export const LINE = 15;
/** From a column's edge to its text. */
export const INSET = 8;

const ROOMY_COLUMNS = 7;
const ROOMY_ROWS = 10;

export interface Head {
  name: string[];
  description: string[];
}

export interface Geometry extends Layout {
  /** The left edge of a column. That of `columns` is where the outcomes begin. */
  x: (column: number) => number;
  /** The height of a row's line. The heads end at 0. */
  y: (row: number) => number;
  rowHeight: number;
  /** By column, the initiating event's first. */
  heads: Head[];
  headHeight: number;
  /** The widths of the outcomes' own columns. */
  outcome: { sequence: number; endState: number; severity: number; value: number; bar: number; width: number };
  /** Whether the end state column is more than room for the names of transfers. */
  endStates: boolean;
  bounds: Rect;
}

const widest = (texts: (string | undefined)[], font: Font, least: number, most: number): number =>
  Math.ceil(texts.reduce((width, text = "") => Math.max(width, Math.min(most, textWidth(text, font))), least)) +
  2 * INSET;

function measureOutcomes(model: Model, tree: EventTree, layout: Layout, editable: boolean): Geometry["outcome"] {
  const sequences = layout.rows.map(({ branch }) => sequenceOf(tree, branch));
  const states = sequences.flatMap((sequence) => model.end_states[sequence?.end_state ?? ""] ?? []);
  const severities = states.flatMap(({ severity }) => (severity == null ? [] : severityText(severity)));
  const names = (elements: ({ name: string } | undefined)[]) => elements.map((element) => element?.name);
  const transfers = layout.rows.some(({ branch }) => branch.transfer);
  const widths = {
    sequence: widest(names(sequences), HEAD_FONT, 54, 150),
    endState: states.length || editable || transfers ? widest(names(states), BODY_FONT, transfers ? 120 : 76, 170) : 0,
    severity: severities.length ? widest(severities, HEAD_FONT, 42, 70) : 0,
    value: 88,
    bar: 72,
  };
  return { ...widths, width: Object.values(widths).reduce((sum, width) => sum + width) };
}

/** `dense` narrows the columns to their text, as a tree of many barriers needs. */
export function measure(model: Model, tree: EventTree, { editable = false, dense = false } = {}): Geometry {
  fontVersion.value;
  // A large tree is laid out in steps, so that it starts in the top left corner and each line is level with a sequence.
  const large = endsOf(tree).length > ROOMY_ROWS || (tree.barriers?.length ?? 0) > ROOMY_COLUMNS;
  const layout = layOut(tree, large);
  const roomy = !dense && layout.columns <= ROOMY_COLUMNS;
  const parts = [tree.initiator ?? tree, ...Array.from({ length: layout.columns }, (_, at) => tree.barriers?.[at])];
  const widths = parts.map((part, at) => {
    const longestWord = widest(part?.name.split(/(?<=[\s_-])/) ?? [], HEAD_FONT, 0, 130);
    const [name, description] = [
      widest([part?.name], HEAD_FONT, 48, 84),
      widest([part?.description], SMALL_FONT, 0, 68),
    ];
    return Math.max(longestWord, roomy ? 132 : Math.max(name, description, at ? 0 : 84));
  });
  const heads = parts.map((part, at) => {
    const width = (widths[at] ?? 0) - 2 * INSET;
    const description = part?.description === part?.name ? "" : (part?.description ?? "");
    return {
      name: wrapText(part?.name ?? "", width, HEAD_FONT, 3),
      description: wrapText(description, width, SMALL_FONT, 3),
    };
  });
  const edges = [0];
  for (const width of widths) edges.push((edges.at(-1) ?? 0) + width);
  const lines = heads.reduce((most, { name, description }) => Math.max(most, name.length + description.length), 1);
  const headHeight = (lines + 2) * LINE + 20;
  const rowHeight = !dense && layout.rows.length <= ROOMY_ROWS ? 46 : 32;
  const outcome = measureOutcomes(model, tree, layout, editable && !large);
  const x = (column: number) => edges[column - START] ?? 0;
  const height = headHeight + layout.rows.length * rowHeight + INSET;
  return {
    ...layout,
    x,
    y: (row) => Math.round((row + 0.5) * rowHeight) + INSET / 2,
    rowHeight,
    heads,
    headHeight,
    outcome,
    endStates: (editable && !large) || layout.rows.some(({ branch }) => sequenceOf(tree, branch)?.end_state),
    bounds: { x: 0, y: -headHeight, width: x(layout.columns) + outcome.width, height },
  };
}
