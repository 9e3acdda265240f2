/** What a gate's value must stay below, and whether it does. */
export { targets } from "./editor";
export { SILS, silTarget } from "./presets";
export { targetsReport } from "./report";
