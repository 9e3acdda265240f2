import "./results.css";
import { ChevronDown, Play, SlidersHorizontal } from "lucide-preact";
import { type Action, keyLabel } from "../actions/action";
import { doc } from "../store/document";
import { selection } from "../store/view";
import { Button } from "../ui/button";
import { MenuButton } from "../ui/menu";
import { analyse, canAnalyse, defaultKind, KINDS } from "./analyses";
import { openOptions } from "./options-dialog";
import { chooseTarget } from "./target";
import { KIND_LABELS } from "./types";

const ANALYSE_KEYS = "Mod+Enter";
const shared = { group: "Analysis", enabled: () => canAnalyse.value };
const possibleKinds = () =>
  KINDS.filter((kind) => kind !== "sequences" || Object.keys(doc.value.event_trees).length > 0);
const selectedGate = () =>
  selection.value.length === 1 ? selection.value.find((id) => doc.value.gates[id]) : undefined;

export const ANALYSIS_ACTIONS: Action[] = [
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
  ...KINDS.map((kind) => ({
    ...shared,
    id: `analyse-${kind}`,
    label: `Analyse: ${KIND_LABELS[kind].toLowerCase()}`,
    enabled: () => canAnalyse.value && possibleKinds().includes(kind),
    run: () => analyse({ kind }),
  })),
];

export function AnalyseButton() {
  if (!canAnalyse.value) return null;
  const items = () => [
    ...possibleKinds().map((kind) => ({ label: KIND_LABELS[kind], run: () => void analyse({ kind }) })),
    "separator" as const,
    { label: "Options…", icon: SlidersHorizontal, run: () => openOptions(defaultKind.value) },
  ];
  return (
    <div class="analyse-button">
      <Button
        variant="primary"
        icon={Play}
        title={`${KIND_LABELS[defaultKind.value]} (${keyLabel(ANALYSE_KEYS)})`}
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
