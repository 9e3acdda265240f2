import { formatExact } from "../../ui/format";
import type { ReportFeature } from "../../workbench/report/feature";
import { printing } from "../../workbench/report/feature";
import { COMMON_CAUSE, RECOVERY } from "./analyses";
import { CausesPrint, causeDescriptions } from "./causes/cause-results";
import { RecoveryPrint } from "./recovery/recovery-results";

export const dependenceReport: ReportFeature = {
  order: 60,
  results: [
    printing(COMMON_CAUSE, {
      print: ({ result }, { model, describe }) => (
        <CausesPrint result={result} describe={describe} describeCause={causeDescriptions(model)} />
      ),
    }),
    printing(RECOVERY, { print: ({ result }, { describe }) => <RecoveryPrint result={result} describe={describe} /> }),
  ],
  settings: (model) => [
    model.hep_floor != null && ["Floor under joint HEPs", formatExact(model.hep_floor)],
    !!model.recovery_patterns?.length && ["Recovery events match", model.recovery_patterns.join(", ")],
  ],
};
