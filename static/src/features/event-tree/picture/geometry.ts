/** The sizes of an event tree's picture, which follow from its text. */
import { type Font, fontVersion, textWidth, wrapText } from "../../../drawing/canvas/text";
import type { Rect } from "../../../drawing/canvas/viewport";
import { endsOf, sequenceOf } from "../../../model/event-tree-paths";
import type { EventTree, Model } from "../../../model/types";
import { answersTo, type Layout, layOut, START, type Stretch } from "../layout";
import { answerText, barrierSource, collectedText, housesText, initiatorSource, severityText } from "../wording";
import { branchLabel, LABEL_FONT, LABEL_LINE, linesAbove } from "./branch-label";

export const HEAD_FONT: Font = { size: 12, weight: 600 };
export const BODY_FONT: Font = { size: 12 };
export const SMALL_FONT: Font = { size: 11 };
export const LINE = 15;
/** From a column's edge to its text. */
export const INSET = 8;

/** The room of the triangle that stands before a transfer's name. */
export const TRANSFER_WIDTH = 18;

const ROOMY_COLUMNS = 7;
const ROOMY_ROWS = 10;

export interface Head {
  name: string[];
  description: string[];
  /** Where its figure comes from. */
  link: string[];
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
  /** No text is cut short. */
  whole: boolean;
  bounds: Rect;
}

interface Options {
  editable?: boolean;
  /** Narrows the columns to their text, as a tree of many barriers needs. */
  dense?: boolean;
  /** Makes heads and rows as tall as their text. A file or a page needs this, since it has no tooltips. */
  whole?: boolean;
}

/** Where a branch's label begins, and how wide it may be. */
export function labelRoom(x: Geometry["x"], { column, until, parent }: Stretch): { x: number; width: number } {
  const left = x(column) + (parent ? INSET : 2 * INSET);
  return { x: left, width: x(until) - left - 4 };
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

/** All rows are of one height, so a long label is given the width to keep to about two lines. */
function widthForLabels(model: Model, tree: EventTree, { stretches }: Layout, column: number): number {
  const labels = stretches
    .filter((stretch) => stretch.column === column && stretch.until === column + 1)
    .flatMap((stretch) => [
      answerText(tree, stretch),
      collectedText(model, stretch.branch),
      housesText(model, stretch.branch),
    ]);
  return Math.ceil(widest(labels, LABEL_FONT, 0, 600) / 2) + INSET;
}

/** How much a row must hold, for no text to be cut. Labels stand above and below its line, and outcomes across it. */
function roomForText(
  model: Model,
  tree: EventTree,
  { stretches, rows }: Layout,
  x: Geometry["x"],
  outcome: Geometry["outcome"],
) {
  const most = (counts: number[]) => counts.reduce((most, count) => Math.max(most, count), 1);
  const labels = stretches.map((stretch) => branchLabel(model, tree, stretch, labelRoom(x, stretch).width, true));
  const outcomeLines = rows.flatMap(({ branch }) => {
    const sequence = sequenceOf(tree, branch);
    const lines = (text: string | undefined, width: number, font: Font) =>
      wrapText(text ?? "", width - INSET, font).length;
    // On paper, a transfer's name follows a page number that is not known yet.
    const transfer = branch.transfer && `Page 0000: ${model.event_trees[branch.transfer]?.name ?? ""}`;
    return [
      lines(sequence?.name, outcome.sequence, HEAD_FONT),
      lines(model.end_states[sequence?.end_state ?? ""]?.name, outcome.endState, BODY_FONT),
      lines(transfer ?? "", outcome.sequence + outcome.endState + outcome.severity - TRANSFER_WIDTH, BODY_FONT),
    ];
  });
  const above = most(labels.map(linesAbove)) * LABEL_LINE + 2;
  const below = most(labels.map(({ houses }) => houses.length)) * LABEL_LINE + 2;
  return { above, below, height: Math.max(above + below, most(outcomeLines) * LINE + 2) };
}

export function measure(model: Model, tree: EventTree, options: Options = {}): Geometry {
  const { editable = false, dense = false, whole = false } = options;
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
    const labels = whole ? widthForLabels(model, tree, layout, at + START) : 0;
    return Math.max(longestWord, labels, roomy ? 132 : Math.max(name, description, at ? 0 : 84));
  });
  const heads = parts.map((part, at) => {
    const width = (widths[at] ?? 0) - 2 * INSET;
    const description = part?.description === part?.name ? "" : (part?.description ?? "");
    const barrier = tree.barriers?.[at - 1];
    const source = at
      ? barrier && barrierSource(model, barrier, answersTo(layout, barrier))
      : initiatorSource(model, tree);
    return {
      name: wrapText(part?.name ?? "", width, HEAD_FONT, whole ? Infinity : 3),
      description: wrapText(description, width, SMALL_FONT, whole ? Infinity : 3),
      link: wrapText(source?.link ?? "", width + INSET, SMALL_FONT, whole ? Infinity : 1),
    };
  });
  const edges = [0];
  for (const width of widths) edges.push((edges.at(-1) ?? 0) + width);
  const linesOf = ({ name, description, link }: Head) => name.length + description.length + Math.max(1, link.length);
  const headHeight = (heads.reduce((most, head) => Math.max(most, linesOf(head)), 2) + 1) * LINE + 20;
  const outcome = measureOutcomes(model, tree, layout, editable && !large);
  const x = (column: number) => edges[column - START] ?? 0;
  const room = whole ? roomForText(model, tree, layout, x, outcome) : { above: 0, below: 0, height: 0 };
  const rowHeight = Math.max(room.height, !dense && layout.rows.length <= ROOMY_ROWS ? 46 : 32);
  const margin = (label: number) => INSET / 2 + Math.max(0, label - rowHeight / 2);
  const height = headHeight + margin(room.above) + layout.rows.length * rowHeight + margin(room.below);
  return {
    ...layout,
    x,
    y: (row) => Math.round((row + 0.5) * rowHeight + margin(room.above)),
    rowHeight,
    heads,
    headHeight,
    outcome,
    endStates: (editable && !large) || layout.rows.some(({ branch }) => sequenceOf(tree, branch)?.end_state),
    whole,
    bounds: { x: 0, y: -headHeight, width: x(layout.columns) + outcome.width, height },
  };
}
