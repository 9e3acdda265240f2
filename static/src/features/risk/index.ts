/** The risk matrix and the F-N curve. */
export { risk } from "./editor";
export { riskReport } from "./report";
