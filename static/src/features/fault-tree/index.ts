/** Drawing and editing fault trees. */

export { reportDeletion } from "./diagram/editing";
export { faultTree } from "./editor";
export { ElementInspector } from "./inspector/element-inspector";
export { faultTreeDiagrams } from "./report-diagrams";
