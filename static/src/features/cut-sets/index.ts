/** The value of a top, its minimal cut sets and the importance of its events. */
export { cutSets } from "./editor";
export { cutSetsReport } from "./report";
