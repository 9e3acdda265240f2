/** Where failure data come from: sources, component types and their libraries. */
export { sources } from "./editor";
export { sourcesReport } from "./report";
