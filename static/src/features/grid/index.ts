/** The events as a grid that takes a block pasted from a spreadsheet. */
export { grid } from "./editor";
