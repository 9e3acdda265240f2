/** How each event fails, and the parameters that events share. */
export { failureData } from "./editor";
export { updateEventsFromBlock, updateEventsFromTable } from "./event-data-import";
export { ExpressionField } from "./expression-field";
export { FailureFields } from "./failure-fields";
export { openTableImport, type Proposal } from "./table-import";
