/** One cut set explained: its events, and a small tree of only the path that they fail. */
export { explanation } from "./editor";
export { explain, hasLongPath, isExplaining } from "./state";
