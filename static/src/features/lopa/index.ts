/** Layer of protection analysis: the bow-ties' lines as a sheet, against tolerable frequencies. */
export { hasScenarios } from "./analyses";
export { lopa } from "./editor";
export { lopaReport } from "./report";
export { shownLopa, useLiveLopa } from "./values";
