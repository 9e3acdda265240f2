/** Spares, order and dependencies: what the editor and the report say of them. */
export { dynamicGates } from "./editor";
export { dynamicGatesReport } from "./report";
export { DynamicOutcome } from "./what-if";
export { OWN_VALUES, outsideCaption } from "./wording";
