/** Review and approval of a revision, and the record of who did what. */
export { review } from "./editor";
