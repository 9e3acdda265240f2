/** Sharing, presence, comments and history. */
export { team } from "./editor";
export { leaveModel, openShareDialog } from "./share-dialog";
