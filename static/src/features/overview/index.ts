/** One page for the whole model: every top, event tree and end state, and what contributes to them. */
export { overview } from "./editor";
export { FigureMethod, FigureValue, OutcomeBadge } from "./figure";
export { overviewReport } from "./report";
