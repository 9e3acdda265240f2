/** The features that add to the report. */
export { cutSetsReport } from "../../features/cut-sets";
export { dependenceReport } from "../../features/dependence";
export { eventTreeReport } from "../../features/event-tree";
export { missionReport } from "../../features/mission";
export { safetyFunctionReport } from "../../features/safety-function";
export { targetsReport } from "../../features/targets";
export { uncertaintyReport } from "../../features/uncertainty";
export { workingReport } from "../../features/working";
