/** MOCUS and MICSUP, step by step. */
export { working } from "./editor";
export { workingReport } from "./report";
