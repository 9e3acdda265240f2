/** Event trees, bow-ties, end states and their sequences. */

export { barrierKey, INITIATOR, outcomeKey } from "./cells";
export { EVENT_TREE, light, openEventTree, selectedPart } from "./editing/selection";
export { eventTree } from "./editor";
export { layOut, START } from "./layout";
export { Branches } from "./picture/branches";
export { Frame } from "./picture/event-tree-picture";
export { measure } from "./picture/geometry";
export { Heads } from "./picture/heads";
export { OutcomeHeads, Outcomes } from "./picture/outcomes";
export { eventTreeDiagrams } from "./report/diagrams";
export { eventTreeReport } from "./report/sequences";
export { newBowTieModel, newEventTreeModel } from "./starters";
export { treeValues } from "./values";
export { collectedText, housesText, severityText, stateText } from "./wording";
