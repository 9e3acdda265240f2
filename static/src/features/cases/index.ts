/** Named sets of overrides: kept in the model, shown on the diagram, and run side by side against the base. */
export { cases } from "./editor";
export { casesReport } from "./report";
