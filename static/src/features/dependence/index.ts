/** Common causes, CCF groups, recovery events and cut set rules. */
export { dependence } from "./editor";
export { hasDependence } from "./recovery/recovery-results";
export { dependenceReport } from "./report";
