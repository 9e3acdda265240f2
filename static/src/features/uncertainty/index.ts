/** The spread of a value, by sampling its inputs. */
export { uncertainty } from "./editor";
export { uncertaintyReport } from "./report";
