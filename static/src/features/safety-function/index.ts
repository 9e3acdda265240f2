/** Safety functions: a form that builds their tree, and their PFDavg, PFH and SIL. */
export { safetyFunction } from "./editor";
export { openSafetyFunctionForm } from "./form";
export { safetyFunctionReport } from "./report";
