/** Sharing, presence, comments and history. */
export { team } from "./editor";
export { ComparisonOf } from "./history/view";
export { detailsOf } from "./history/wording";
export { leaveModel, openShareDialog } from "./share-dialog";
