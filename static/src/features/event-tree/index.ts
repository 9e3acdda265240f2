/** Event trees, end states and their sequences. */

export { barrierKey, INITIATOR, outcomeKey } from "./cells";
export { currentSequences, shownValues } from "./editing/figures";
export { PictureFrame } from "./editing/frame";
export { CentreMeasureField } from "./editing/inspector";
export { usePlacing } from "./editing/placing";
export {
  BOW_TIE,
  EVENT_TREE,
  light,
  litOutcome,
  openEventTree,
  selectedPart,
  shownTree,
  treeId,
} from "./editing/selection";
export { askForBarrier, wingControl } from "./editing/wing-commands";
export { eventTree } from "./editor";
export { BowTieIcon } from "./icons";
export { layOut, START } from "./layout";
export { Branches } from "./picture/branches";
export { Frame } from "./picture/event-tree-picture";
export { measure } from "./picture/geometry";
export { Heads } from "./picture/heads";
export { OutcomeHeads, Outcomes } from "./picture/outcomes";
export { eventTreeDiagrams } from "./report/diagrams";
export { eventTreeReport } from "./report/sequences";
export { blankEventTree, newEventTreeModel } from "./starters";
export { type Figure, figureText, isValuedAlone, type TreeValues, treeValues } from "./values";
export type { Detail, Scene as WingScene } from "./wing/card";
export { drawWing, type Wing } from "./wing/consequences";
export { collectedText, housesText, severityText, stateText } from "./wording";
