/** Bow-ties: their picture, their threats and consequences, and the register of barriers. */
export { numberOf } from "./editing/commands";
export { SlotField } from "./editing/fields";
export { openBowTie, selectedInBowTie } from "./editing/state";
export { bowTie } from "./editor";
export { barrierNamed, dropUnused, failureOf, setNumber } from "./edits/barriers";
export { addBowTie, newBowTieModel } from "./edits/bow-ties";
export { addConsequence, addThreat, placeBarrier, removeBarrier, removeLine } from "./edits/lines";
export { linesIn, renameBarrier, renameSubject, renameTop } from "./edits/names";
export { locateInBowTie } from "./locate";
export { keyOf, layOut as layOutBowTie } from "./picture/layout";
export { drawBowTie } from "./picture/picture";
export { gapText } from "./picture/scene";
export { bowTieDiagram, bowTieReport, hasCriteria, reportedLopa } from "./report";
export { TableFileButtons } from "./table-files";
