import type { Feature } from "../../workbench/feature";
import { WORKING } from "./analyses";
import { WorkingTab } from "./working-tab";

export const working: Feature = {
  order: 70,
  analyses: [WORKING],
  tabs: [{ id: "working", label: "Working", question: "why", Panel: WorkingTab, shown: () => false }],
};
