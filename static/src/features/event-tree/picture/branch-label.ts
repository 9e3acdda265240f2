/** What is written along a branch of an event tree, broken into lines. */
import { type Font, textWidth, wrapText } from "../../../drawing/canvas/text";
import type { EventTree, Model } from "../../../model/types";
import type { Stretch } from "../layout";
import { answerText, collectedText, housesText } from "../wording";

export const LABEL_FONT: Font = { size: 11 };
export const LABEL_LINE = 14;
/** The room of the small house that stands before the house events. */
export const HOUSE_WIDTH = 12;
/** In less room than this, nothing of a word would be left. */
const LEAST_WIDTH = 16;

export interface BranchLabel {
  answer: string[];
  collected: string[];
  /** Where what is collected begins, if it shares the answer's line. At 0 it has lines of its own. */
  indent: number;
  /** These go under the branch, and the rest above it. */
  houses: string[];
}

/** Unless `whole`, the label keeps to one line above the branch and one below, and is cut to fit. */
export function branchLabel(
  model: Model,
  tree: EventTree,
  stretch: Stretch,
  width: number,
  whole: boolean,
): BranchLabel {
  const wrap = (text: string, room: number) => wrapText(text, room, LABEL_FONT, whole ? Infinity : 1);
  const [answer, collected] = [wrap(answerText(tree, stretch), width), collectedText(model, stretch.branch)];
  const after = answer[0] ? textWidth(answer[0], LABEL_FONT) + 5 : 0;
  const sharesLine = !whole || (answer.length <= 1 && after + textWidth(collected, LABEL_FONT) <= width);
  const indent = sharesLine ? after : 0;
  return {
    answer,
    collected: whole || width - indent > LEAST_WIDTH ? wrap(collected, width - indent) : [],
    indent,
    houses: wrap(housesText(model, stretch.branch), width - HOUSE_WIDTH),
  };
}

export const linesAbove = ({ answer, collected, indent }: BranchLabel): number =>
  indent ? 1 : answer.length + collected.length;
