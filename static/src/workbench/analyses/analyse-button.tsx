import "../results/results.css";
import { ChevronDown, Play, SlidersHorizontal } from "lucide-preact";
import { hasOutput } from "../../model/dynamic";
import { doc } from "../../store/document";
import { selection } from "../../store/view";
import { Button } from "../../ui/button";
import { MenuButton } from "../../ui/overlays/menu";
import { type Action, keyLabel } from "../actions/action";
import { entriesOf } from "../registry";
import { analyse, analysisOf, canAnalyse, defaultKind } from "./analyses";
import type { AnalysisEntry } from "./kinds";
import { openOptions } from "./options-dialog";
import { chooseTarget } from "./target";

const ANALYSE_KEYS = "Mod+Enter";
const shared = { group: "Analysis", enabled: () => canAnalyse.value };
const isOffered = ({ shown }: AnalysisEntry) => shown?.(doc.value) ?? true;
const selectedGate = () =>
  selection.value.length === 1 ? selection.value.find((id) => hasOutput(doc.value, id)) : undefined;

/** Call it once the features are registered. */
export const analysisActions = (): Action[] => [
  {
    ...shared,
    id: "analyse",
    label: "Analyse",
    icon: Play,
    keys: [ANALYSE_KEYS],
    whileTyping: true,
    run: () => analyse(),
  },
  {
    ...shared,
    id: "analyse-gate",
    label: "Analyse this gate",
    icon: Play,
    views: ["gate"],
    inContextMenu: true,
    enabled: () => canAnalyse.value && selectedGate() !== undefined,
    run: () => {
      chooseTarget({ kind: "gate", id: selectedGate() ?? "" });
      return analyse();
    },
  },
  {
    ...shared,
    id: "analysis-options",
    label: "Analysis options…",
    icon: SlidersHorizontal,
    run: () => openOptions(defaultKind.value),
  },
  ...entriesOf("analyses").map((entry) => ({
    ...shared,
    id: `analyse-${entry.kind}`,
    label: `Analyse: ${entry.label.toLowerCase()}`,
    enabled: () => canAnalyse.value && isOffered(entry),
    run: () => analyse({ kind: entry.kind }),
  })),
];

export function AnalyseButton() {
  if (!canAnalyse.value) return null;
  const items = () => [
    ...entriesOf("analyses")
      .filter(isOffered)
      .map(({ kind, label }) => ({ label, run: () => void analyse({ kind }) })),
    "separator" as const,
    { label: "Options…", icon: SlidersHorizontal, run: () => openOptions(defaultKind.value) },
  ];
  return (
    <div class="analyse-button">
      <Button
        variant="primary"
        icon={Play}
        title={`${analysisOf(defaultKind.value).label} (${keyLabel(ANALYSE_KEYS)})`}
        onClick={() => analyse()}
      >
        Analyse
      </Button>
      <MenuButton
        variant="primary"
        class="icon-only"
        icon={ChevronDown}
        aria-label="More analyses"
        title="More analyses"
        items={items}
      />
    </div>
  );
}
