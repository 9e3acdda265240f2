import type { Feature } from "../../workbench/feature";
import { CUT_SETS } from "./analyses";
import { CutSetsTab } from "./cut-sets-tab";
import { EQUIVALENT_TREE_VIEW } from "./equivalent-tree";
import { followImportance, ImportanceTab } from "./importance-tab";

export const cutSets: Feature = {
  order: 30,
  views: { "equivalent-tree": EQUIVALENT_TREE_VIEW },
  analyses: [CUT_SETS],
  tabs: [
    { id: "cut-sets", label: "Cut sets", question: "why", Panel: CutSetsTab },
    { id: "importance", label: "Importance", question: "why", Panel: ImportanceTab, analysis: "cut-sets" },
  ],
  start: followImportance,
};
