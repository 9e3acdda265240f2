/** The features that add to the report. */

export { bowTieReport } from "../../features/bow-tie";
export { casesReport } from "../../features/cases";
export { cutSetsReport } from "../../features/cut-sets";
export { dependenceReport } from "../../features/dependence";
export { dynamicGatesReport } from "../../features/dynamic-gates";
export { eventTreeReport } from "../../features/event-tree";
export { groupsReport } from "../../features/groups";
export { lopaReport } from "../../features/lopa";
export { missionReport } from "../../features/mission";
export { overviewReport } from "../../features/overview";
export { riskReport } from "../../features/risk";
export { safetyFunctionReport } from "../../features/safety-function";
export { sourcesReport } from "../../features/sources";
export { targetsReport } from "../../features/targets";
export { uncertaintyReport } from "../../features/uncertainty";
export { workingReport } from "../../features/working";
