import { Table2 } from "lucide-preact";
import { openView } from "../../store/view";
import { jobOf } from "../../workbench/analyses/analyses";
import { ResultFrame } from "../../workbench/analyses/result-frame";
import type { Feature } from "../../workbench/feature";
import { SidebarLink } from "../../workbench/navigation/sidebar-parts";
import { Scroller } from "../../workbench/results/scroller";
import { hasScenarios, LOPA } from "./analyses";
import { LopaTables } from "./figures";
import { LopaView } from "./sheet-view";

function LopaTab() {
  return (
    <ResultFrame
      kind="lopa"
      empty="Press Run to hold every consequence against its tolerable frequency, and keep the result for the report."
    >
      {(result) => (
        <Scroller>
          <div class="lopa-result stack">
            <LopaTables consequences={result.consequences} />
          </div>
        </Scroller>
      )}
    </ResultFrame>
  );
}

const openSheet = () => openView({ kind: "lopa" });

const LopaLink = () => <SidebarLink view={{ kind: "lopa" }} label="LOPA" icon={Table2} />;

export const lopa: Feature = {
  order: 44,
  views: { lopa: { Main: LopaView } },
  sidebarLinks: [{ Component: LopaLink, shown: hasScenarios, offer: { label: "LOPA", icon: Table2, run: openSheet } }],
  analyses: [LOPA],
  tabs: [
    { id: "lopa", label: "LOPA", question: "how-likely", Panel: LopaTab, shown: () => !!jobOf("lopa").done.value },
  ],
  actions: [{ id: "lopa-sheet", label: "Show the LOPA sheet", group: "Bow-tie", icon: Table2, run: openSheet }],
};
