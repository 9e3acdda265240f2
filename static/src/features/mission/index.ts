/** The value over time. */
export { mission } from "./editor";
export { missionReport } from "./report";
