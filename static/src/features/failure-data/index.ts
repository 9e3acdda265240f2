/** How each event fails, and the parameters that events share. */
export { failureData } from "./editor";
export { updateEventsFromBlock, updateEventsFromTable } from "./event-data-import";
export { ExpressionField } from "./expression-field";
export { FailureFields } from "./failure-fields";
export { FailureSection } from "./failure-section";
export { openTableImport, type Proposal } from "./table-import";
