/** Bringing files in: the drop zone, the preview of how a spreadsheet is read, and the report. */
export { DropZone } from "./drop-zone";
