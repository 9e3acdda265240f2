/** What the model's values mean: the basis, the period, and failure frequencies. */
export { changeBasis } from "./basis";
export { time } from "./editor";
