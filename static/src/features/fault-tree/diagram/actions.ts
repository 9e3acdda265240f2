/** Everything that can be done in a fault tree's diagram. */
import {
  ArrowLeft,
  ArrowRight,
  ArrowUpToLine,
  BetweenHorizontalStart,
  ChevronsDownUp,
  ChevronsUpDown,
  CircleSlash,
  ClipboardPaste,
  ClipboardPlus,
  Copy,
  CopyPlus,
  CornerDownRight,
  Ellipsis,
  FlaskConical,
  FoldVertical,
  Hash,
  Link2,
  ListOrdered,
  ListPlus,
  Network,
  Pencil,
  Repeat,
  Scissors,
  Shapes,
  SquareArrowOutUpRight,
  Tag,
  Trash2,
} from "lucide-preact";
import { SHAPE_ICONS } from "../../../drawing/fault-tree/symbols";
import { mainFigure } from "../../../model/edits/elements";
import {
  DYNAMIC_GATE_TYPES,
  EVENT_TYPES,
  GATE_TYPES,
  type GateType,
  isDynamic,
  type ModelEvent,
  optionsOf,
  STATIC_GATE_TYPES,
} from "../../../model/types";
import { greyedEvents, litEvents, places, whatIf } from "../../../store/view";
import { type MenuItem, openMenu } from "../../../ui/overlays/menu";
import type { Anchor } from "../../../ui/overlays/popup";
import { type Action, isAvailable, keyLabel, menuChoice } from "../../../workbench/actions/action";
import { registeredActions } from "../../../workbench/actions/keyboard";
import {
  focusDiagram,
  focusNode,
  layout,
  selectedNodes,
  selectPlaces,
} from "../../../workbench/navigation/fault-tree-page";
import { inspectorOpen } from "../../../workbench/navigation/panels";
import { copy, cutPlaces, duplicate, lastClip, paste } from "./clipboard";
import * as editing from "./editing";
import * as go from "./navigation";
import { openReuse } from "./reuse";

const some = () => !!focusNode.value;
const onEvent = () => focusNode.value?.form === "event";
const onGate = () => some() && !onEvent();
const belowTop = () => !!focusNode.value?.up;
const noTextSelected = () => getSelection()?.isCollapsed ?? true;
const hasFigure = () => onEvent() && !!mainFigure(focusNode.value?.element as ModelEvent);

const selectionAnchor = (): Anchor =>
  document.getElementById("focused-node") ?? { x: innerWidth / 2, y: innerHeight / 3 };

const GATE_KEYS: Partial<Record<GateType, string>> = { and: "a", or: "o" };

function typeChoices(anchor: Anchor): MenuItem[] {
  const current = focusNode.value?.element.type ?? "basic";
  const choice = <T extends keyof typeof SHAPE_ICONS>(
    { value, label }: { value: T; label: string },
    set: (type: T) => void,
  ) => ({
    label,
    icon: SHAPE_ICONS[value],
    checked: value === current,
    run: () => set(value),
  });
  if (onEvent()) return optionsOf(EVENT_TYPES).map((option) => choice(option, editing.setEventType));
  const staticGates = optionsOf(STATIC_GATE_TYPES).map((option) => ({
    ...choice(option, editing.setGateType),
    keys: option.value === "atleast" ? "2–9" : keyLabel(GATE_KEYS[option.value] ?? ""),
  }));
  const dynamicGates = optionsOf(DYNAMIC_GATE_TYPES).map((option) => choice(option, editing.setGateType));
  return [
    ...staticGates,
    "separator",
    { label: "Dynamic…", icon: ListOrdered, checked: isDynamic(current), run: () => openMenu(anchor, dynamicGates) },
  ];
}

export const openTypeMenu = (anchor: Anchor = selectionAnchor()): void => openMenu(anchor, typeChoices(anchor));

export function openContextMenu(anchor: Anchor = selectionAnchor()): void {
  const offered = registeredActions().filter((action) => action.inContextMenu && isAvailable(action));
  // Groups of one are run together.
  const section = (action?: Action) =>
    offered.filter((other) => other.group === action?.group).length > 1 && action?.group;
  openMenu(
    anchor,
    offered.flatMap((action, at): MenuItem[] => [
      section(offered[at - 1]) !== section(action) && "separator",
      menuChoice(action),
    ]),
  );
}

/** Escape undoes one layer at a time. */
function dismiss(): void {
  focusDiagram();
  if (cutPlaces.value.length) cutPlaces.value = [];
  else if (whatIf.value) whatIf.value = null;
  else if (litEvents.value || greyedEvents.value) litEvents.value = greyedEvents.value = null;
  else places.value = [];
}

type Entry = Omit<Action, "group">;
const group = (name: string, shared: Partial<Action>, entries: Entry[]): Action[] =>
  entries.map((entry) => ({ group: name, views: ["gate"], ...shared, ...entry }));

const BUILD = group("Build", { edits: true, inContextMenu: true }, [
  { id: "add-event", label: "Add event", icon: SHAPE_ICONS.basic, keys: ["e"], run: () => editing.add("event") },
  { id: "add-gate", label: "Add gate", icon: SHAPE_ICONS.or, keys: ["g"], run: () => editing.add("gate") },
  {
    id: "add-sibling",
    label: "Add sibling",
    icon: ListPlus,
    keys: ["s"],
    enabled: belowTop,
    run: () => editing.add(onEvent() ? "event" : "gate", true),
  },
  { id: "reuse", label: "Reuse an event or gate", icon: Link2, keys: ["r"], run: openReuse },
  {
    id: "insert-gate",
    label: "Insert gate above",
    icon: BetweenHorizontalStart,
    keys: ["i"],
    forSeveral: true,
    enabled: some,
    run: editing.insertGateAbove,
  },
  { id: "develop", label: "Develop into a gate", icon: Network, keys: ["d"], enabled: onEvent, run: editing.develop },
]);

const TRANSFER = group("View", { inContextMenu: true }, [
  {
    id: "follow",
    label: "Follow transfer",
    icon: CornerDownRight,
    keys: ["j", "ArrowDown"],
    enabled: () => focusNode.value?.form === "transfer",
    run: () => focusNode.value && go.followTransfer(focusNode.value),
  },
]);

const CHANGE = group("Change", { edits: true, inContextMenu: true }, [
  {
    id: "describe",
    label: "Describe",
    icon: Pencil,
    keys: ["Enter", "F2"],
    enabled: some,
    run: () => editing.startTyping("description"),
  },
  { id: "rename", label: "Rename", icon: Tag, keys: ["n"], enabled: some, run: () => editing.startTyping("name") },
  {
    id: "set-value",
    label: "Set value",
    icon: Hash,
    keys: ["v"],
    enabled: hasFigure,
    run: () => editing.startTyping("value"),
  },
  {
    id: "change-type",
    label: "Change type",
    icon: Shapes,
    keys: ["t"],
    enabled: some,
    run: () => openTypeMenu(),
  },
  ...(["and", "or"] as const).map((type) => ({
    id: `make-${type}`,
    label: `Make ${GATE_TYPES[type]} gate`,
    icon: SHAPE_ICONS[type],
    keys: [GATE_KEYS[type] ?? ""],
    inContextMenu: false,
    enabled: onGate,
    run: () => editing.setGateType(type),
  })),
  {
    id: "make-voting",
    label: "Make voting gate with this k",
    keys: [..."23456789"],
    keysLabel: "2–9",
    inContextMenu: false,
    keysOnly: true,
    enabled: onGate,
    run: (key) => editing.setGateType("atleast", Number(key)),
  },
  {
    id: "negate",
    label: "Negate",
    icon: CircleSlash,
    keys: ["x"],
    enabled: belowTop,
    checked: () => !!focusNode.value?.via,
    run: editing.negate,
  },
  {
    id: "move-left",
    label: "Move left",
    icon: ArrowLeft,
    keys: ["Alt+ArrowLeft"],
    inContextMenu: false,
    enabled: belowTop,
    run: () => editing.shift(-1),
  },
  {
    id: "move-right",
    label: "Move right",
    icon: ArrowRight,
    keys: ["Alt+ArrowRight"],
    inContextMenu: false,
    enabled: belowTop,
    run: () => editing.shift(1),
  },
]);

const CLIPBOARD = group("Edit", { edits: true, inContextMenu: true }, [
  {
    id: "copy",
    label: "Copy",
    icon: Copy,
    keys: ["Mod+c"],
    forSeveral: true,
    edits: false,
    enabled: () => some() && noTextSelected(),
    run: () => copy(),
  },
  { id: "cut", label: "Cut", icon: Scissors, keys: ["Mod+x"], enabled: belowTop, run: () => copy({ cut: true }) },
  // The browser turns these keys into a paste event, which alone may read the clipboard.
  {
    id: "paste",
    label: "Paste as the same events",
    icon: ClipboardPaste,
    keysLabel: keyLabel("Mod+v"),
    enabled: () => !!lastClip.value,
    run: () => paste(),
  },
  {
    id: "paste-new",
    label: "Paste as new events",
    icon: ClipboardPlus,
    keysLabel: keyLabel("Mod+Shift+v"),
    enabled: () => !!lastClip.value,
    run: () => paste({ asNew: true }),
  },
  { id: "duplicate", label: "Duplicate", icon: CopyPlus, keys: ["Mod+d"], enabled: belowTop, run: duplicate },
  {
    id: "delete",
    label: "Delete",
    icon: Trash2,
    keys: ["Delete", "Backspace"],
    danger: true,
    forSeveral: true,
    enabled: some,
    run: editing.deleteSelection,
  },
]);

const SELECT = group("Select", { keysOnly: true }, [
  { id: "up", label: "Gate above", keys: ["ArrowUp"], run: () => go.step("up") },
  { id: "down", label: "First input", keys: ["ArrowDown"], run: () => go.step("down") },
  {
    id: "sideways",
    label: "Neighbour",
    keys: ["ArrowLeft", "ArrowRight"],
    keysLabel: "← →",
    run: (key) => go.step(key === "ArrowLeft" ? "left" : "right"),
  },
  {
    id: "extend",
    label: "Add neighbour to selection",
    keys: ["Shift+ArrowLeft", "Shift+ArrowRight"],
    keysLabel: "Shift ← →",
    run: (key) => go.step(key === "Shift+ArrowLeft" ? "left" : "right", true),
  },
  { id: "top", label: "Top of the page", keys: ["Home"], run: () => selectPlaces(layout.value.nodes.slice(0, 1)) },
  {
    id: "select-all",
    label: "Select all",
    keys: ["Mod+a"],
    keysOnly: false,
    run: () => selectPlaces(layout.value.nodes.toReversed()),
  },
  {
    id: "next-twin",
    label: "Next use of the same event",
    icon: Repeat,
    keys: ["u"],
    keysOnly: false,
    enabled: some,
    run: go.nextTwin,
  },
  { id: "dismiss", label: "Select nothing", keys: ["Escape"], run: dismiss },
  {
    id: "context-menu",
    label: "More actions",
    icon: Ellipsis,
    keys: [".", "Shift+F10", "ContextMenu"],
    run: () => openContextMenu(),
  },
]);

const VIEW = group("View", {}, [
  {
    id: "fold",
    label: "Collapse or expand",
    icon: FoldVertical,
    keys: ["Space"],
    inContextMenu: true,
    enabled: () => go.canFold(focusNode.value),
    run: () => go.toggleFold(selectedNodes.value),
  },
  { id: "expand-all", label: "Expand all", icon: ChevronsUpDown, keys: ["]"], run: go.expandAll },
  { id: "collapse-all", label: "Collapse all", icon: ChevronsDownUp, keys: ["["], run: go.collapseAll },
  {
    id: "open-page",
    label: "Open as its own page",
    icon: SquareArrowOutUpRight,
    keys: ["p"],
    inContextMenu: true,
    enabled: () => onGate() && belowTop(),
    run: () => go.openAsPage(focusNode.value?.id ?? ""),
  },
  {
    id: "leave-page",
    label: "Back to the whole tree",
    icon: ArrowUpToLine,
    keys: ["b"],
    enabled: () => go.pagesAbove().length > 0,
    run: () => go.leavePage(),
  },
  {
    id: "what-if",
    label: "What if",
    icon: FlaskConical,
    keys: ["w"],
    checked: () => whatIf.value !== null,
    run: () => {
      whatIf.value = whatIf.value ? null : new Map();
      inspectorOpen.value ||= whatIf.value !== null;
    },
  },
  {
    id: "what-if-state",
    label: "What if: failed, working or neither",
    keys: ["Space"],
    keysOnly: true,
    enabled: () => onEvent() && whatIf.value !== null,
    run: () => go.cycleState(focusNode.value?.id ?? ""),
  },
]);

export const DIAGRAM_ACTIONS: Action[] = [...BUILD, ...CHANGE, ...TRANSFER, ...VIEW, ...CLIPBOARD, ...SELECT];
