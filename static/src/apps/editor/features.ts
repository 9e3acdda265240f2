/** All that the editor is made of. A new feature is one more line. */

export { bowTie } from "../../features/bow-tie";
export { cases } from "../../features/cases";
export { cutSets } from "../../features/cut-sets";
export { dependence } from "../../features/dependence";
export { dynamicGates } from "../../features/dynamic-gates";
export { eventTree } from "../../features/event-tree";
export { explanation } from "../../features/explanation";
export { failureData } from "../../features/failure-data";
export { faultTree } from "../../features/fault-tree";
export { grid } from "../../features/grid";
export { groups } from "../../features/groups";
export { lopa } from "../../features/lopa";
export { mission } from "../../features/mission";
export { overview } from "../../features/overview";
export { review } from "../../features/review";
export { risk } from "../../features/risk";
export { safetyFunction } from "../../features/safety-function";
export { sources } from "../../features/sources";
export { targets } from "../../features/targets";
export { team } from "../../features/team";
export { time } from "../../features/time";
export { uncertainty } from "../../features/uncertainty";
export { working } from "../../features/working";
