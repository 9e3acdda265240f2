/** The importance of groups of events: a selection, a name pattern, an attribute's value or a component type. */
export { groups } from "./editor";
export { groupsReport } from "./report";
