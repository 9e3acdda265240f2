/** What analyses add to the editor's tables. */
import { CommonCauseTab } from "../dependence/common-cause-tab";
import { RecoveryTab } from "../dependence/recovery-tab";
import type { TabEntry } from "../editor/slots";
import { MissionTab, UncertaintyTab } from "../failure-data/tabs";
import { account } from "../team/start";
import { toastError } from "../ui/toast";
import { restoreAnalyses } from "./analyses";
import { CutSetsTab } from "./cut-sets-tab";
import { followImportance, ImportanceTab } from "./importance-tab";
import { WorkingTab } from "./working-tab";

export const CUT_SET_TABS: TabEntry[] = [
  { id: "cut-sets", label: "Cut sets", Panel: CutSetsTab },
  { id: "importance", label: "Importance", Panel: ImportanceTab },
];

export const FURTHER_TABS: TabEntry[] = [
  { id: "common-cause", label: "Common cause", Panel: CommonCauseTab },
  { id: "recovery", label: "Recovery", Panel: RecoveryTab },
  { id: "working", label: "Working", Panel: WorkingTab },
  { id: "mission", label: "Mission", Panel: MissionTab },
  { id: "uncertainty", label: "Uncertainty", Panel: UncertaintyTab },
];

export function startResults(): void {
  followImportance();
  restoreAnalyses(account.value?.username).catch(toastError);
}
