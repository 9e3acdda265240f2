import {
  Diamond,
  Flame,
  Hash,
  MoveHorizontal,
  Network,
  Pencil,
  Shield,
  ShieldAlert,
  Trash2,
  TriangleAlert,
  Zap,
} from "lucide-preact";
import { doc } from "../../../store/document";
import { edit } from "../../../store/edits";
import { selection } from "../../../store/view";
import { openMenu } from "../../../ui/overlays/menu";
import { type Action, isAvailable, menuChoice } from "../../../workbench/actions/action";
import { registeredActions } from "../../../workbench/actions/keyboard";
import { inspectorOpen, sidebarOpen } from "../../../workbench/navigation/panels";
import { askForBarrier, BOW_TIE, BowTieIcon } from "../../event-tree";
import { addBowTie } from "../edits/bow-ties";
import * as commands from "./commands";
import { layout, openBowTie, pick, selected } from "./state";

const GROUP = "Bow-tie";
const DIRECTIONS = { left: [-1, 0], right: [1, 0], up: [0, -1], down: [0, 1] } as const;

const is = (...kinds: string[]) => kinds.includes(selected.value.kind);
const hasGate = () => !!doc.value.gates[commands.logicOf(selected.value) ?? ""];

const ON_CARDS: Omit<Action, "group">[] = [
  {
    id: "add-threat",
    label: "Add a threat",
    icon: Zap,
    keys: ["t"],
    enabled: () => !!layout.value.next.threat,
    run: () => commands.addLine("threat"),
  },
  {
    id: "add-consequence",
    label: "Add a consequence",
    icon: Flame,
    keys: ["c"],
    enabled: () => !!layout.value.next.consequence,
    run: () => commands.addLine("consequence"),
  },
  {
    id: "add-barrier",
    label: "Add a barrier",
    icon: Shield,
    keys: ["b"],
    enabled: () => is("threat", "consequence", "barrier"),
    run: () => commands.addBarrier(),
  },
  {
    id: "add-fork",
    label: "Add a barrier to the event tree",
    icon: Shield,
    keys: ["b"],
    enabled: () => is("top") && !!layout.value.wing,
    run: askForBarrier,
  },
  {
    id: "add-control",
    label: "Add a control",
    icon: Shield,
    keys: ["b"],
    enabled: () => is("factor", "control"),
    run: () => commands.addBarrier(),
  },
  {
    id: "add-factor",
    label: "Add a degradation factor",
    icon: ShieldAlert,
    keys: ["d"],
    enabled: () => is("barrier", "factor", "control"),
    run: commands.addFactor,
  },
  {
    id: "add-modifier",
    label: "Add a modifier, such as ignition",
    icon: Diamond,
    keys: ["Shift+b"],
    enabled: () => is("threat", "consequence", "barrier"),
    run: () => commands.addBarrier(true),
  },
  { id: "rename", label: "Rename", icon: Pencil, keys: ["Enter", "F2"], run: () => pick(selected.value.key, "name") },
  {
    id: "number",
    label: "Give it a number",
    icon: Hash,
    keys: ["v"],
    enabled: () => !!commands.numberOf(selected.value),
    run: () => pick(selected.value.key, "number"),
  },
  {
    id: "open-tree",
    label: "Open its fault tree",
    icon: Network,
    keys: ["o"],
    edits: false,
    enabled: hasGate,
    run: () => commands.openFaultTree(selected.value),
  },
  {
    id: "start-tree",
    label: "Start its fault tree",
    icon: Network,
    keys: ["o"],
    enabled: () => is("threat", "barrier") && !hasGate(),
    run: () => commands.startFaultTree(selected.value),
  },
  {
    id: "remove",
    label: "Remove",
    icon: Trash2,
    keys: ["Delete", "Backspace"],
    danger: true,
    enabled: () => !is("top"),
    run: commands.remove,
  },
];

const moves = Object.entries(DIRECTIONS).flatMap(([name, [dx, dy]]): Omit<Action, "group">[] => {
  const key = `Arrow${name[0]?.toUpperCase()}${name.slice(1)}`;
  return [
    {
      id: `go-${name}`,
      label: `Go ${name}`,
      keys: [key],
      keysOnly: true,
      edits: false,
      run: () => commands.step(dx, dy),
    },
    {
      id: `move-${name}`,
      label: `Move it ${name}`,
      keys: [`Shift+${key}`],
      enabled: () => (dx ? is("barrier") : !!selected.value.line),
      run: () => commands.nudge(dx, dy),
    },
  ];
});

const inBowTie = (action: Omit<Action, "group">): Action => ({
  group: GROUP,
  views: [BOW_TIE],
  edits: true,
  ...action,
  id: `bow-tie-${action.id}`,
});

export const CARD_ACTIONS = ON_CARDS.map(inBowTie);

/** Other features add to it, as the team does its comments. */
export function openCardMenu(at: { x: number; y: number }): void {
  const others = registeredActions().filter(({ inContextMenu, views }) => inContextMenu && views?.includes(BOW_TIE));
  openMenu(at, [...CARD_ACTIONS, ...others].filter(isAvailable).map(menuChoice));
}

function openMenuAtSelection(): void {
  const box = document.querySelector(".bow-tie-ring")?.getBoundingClientRect();
  if (box) openCardMenu({ x: box.left, y: box.bottom });
}

export function newBowTie(gate?: string): void {
  let id = "";
  const done = edit("Add a bow-tie", (draft) => {
    id = addBowTie(draft, gate);
  });
  if (done) openBowTie(id, gate ? "top" : "hazard", gate ? null : "name");
}

const isWide = () => !sidebarOpen.value && !inspectorOpen.value;

function toggleWide(): void {
  sidebarOpen.value = inspectorOpen.value = isWide();
}

const selectedGate = () => selection.value.find((id) => selection.value.length === 1 && doc.value.gates[id]);

export const BOW_TIE_ACTIONS: Action[] = [
  ...CARD_ACTIONS,
  ...moves.map(inBowTie),
  inBowTie({
    id: "hazard",
    label: "Name the hazard",
    icon: TriangleAlert,
    keys: ["h"],
    run: () => pick("hazard", "name"),
  }),
  inBowTie({
    id: "top",
    label: "Go to the top event",
    keys: ["Home"],
    keysOnly: true,
    edits: false,
    run: () => pick("top"),
  }),
  inBowTie({
    id: "menu",
    label: "Open the selection’s menu",
    keys: ["."],
    keysOnly: true,
    edits: false,
    run: openMenuAtSelection,
  }),
  inBowTie({
    id: "widen",
    label: "Give the picture the whole window",
    icon: MoveHorizontal,
    keys: ["w"],
    edits: false,
    checked: isWide,
    run: toggleWide,
  }),
  { id: "new-bow-tie", label: "New bow-tie", group: GROUP, icon: BowTieIcon, edits: true, run: () => newBowTie() },
  {
    id: "bow-tie-from-gate",
    label: "Make it the centre of a bow-tie",
    group: GROUP,
    icon: BowTieIcon,
    views: ["gate"],
    edits: true,
    inContextMenu: true,
    enabled: () => !!selectedGate(),
    run: () => newBowTie(selectedGate()),
  },
];
