/** What can be done in an event tree. Each acts on the selected cell. */
import {
  ArrowDownUp,
  ArrowLeft,
  ArrowRight,
  Columns3,
  CornerDownRight,
  Flag,
  GitFork,
  House,
  Link,
  MoveRight,
  Network,
  Pencil,
  Percent,
  Split,
  Trash2,
  Ungroup,
} from "lucide-preact";
import { showsAsTree } from "../../../model/bow-ties";
import { isCollecting, isPlain } from "../../../model/event-tree-paths";
import { litEvents, openView, view } from "../../../store/view";
import { openMenu } from "../../../ui/overlays/menu";
import { type Action, isAvailable, menuChoice } from "../../../workbench/actions/action";
import { type Direction, INITIATOR, neighbour, outcomeKey } from "../cells";
import * as edits from "../edits";
import { BowTieIcon, EventTreeIcon } from "../icons";
import { addEventTree, startFaultTree } from "./changes";
import {
  addBarrier,
  address,
  answers,
  ask,
  barrierCount,
  dropFork,
  isHead,
  kind,
  linked,
  moveBarrierTo,
  removeBarrier,
  revealIfAny,
  shape,
  sharesSequence,
  split,
} from "./commands";
import {
  BOW_TIE,
  cell,
  cells,
  EVENT_TREE,
  litOutcome,
  openEventTree,
  pick,
  sequenceAt,
  shownTree,
  treeId,
} from "./selection";

function step(direction: Direction): Action {
  const key = `Arrow${direction[0]?.toUpperCase()}${direction.slice(1)}`;
  const run = () => pick((neighbour(cells.value, cell.value, direction) ?? cell.value).key);
  return { id: `go-${direction}`, label: `Go ${direction}`, group: "", keys: [key], keysOnly: true, edits: false, run };
}

const ON_CELLS: Omit<Action, "group">[] = [
  {
    id: "rename",
    label: "Rename",
    icon: Pencil,
    keys: ["Enter", "F2", "n"],
    enabled: () => isHead() || !!sequenceAt(cell.value),
    run: ask("name"),
  },
  {
    id: "split",
    label: "Split: ask this barrier here",
    icon: Split,
    keys: ["s", "Enter"],
    enabled: () => kind() === "pass",
    run: split,
  },
  {
    id: "skip",
    label: "Skip this barrier, keeping this branch",
    icon: MoveRight,
    keys: ["k"],
    enabled: () => answers().length > 0,
    run: () => dropFork("Skip a barrier", edits.skip),
  },
  {
    id: "complete",
    label: "Add the other branch",
    icon: GitFork,
    keys: ["s"],
    enabled: () => answers().length === 1 && answers().every(isPlain),
    run: () => shape("Add a branch", edits.complete),
  },
  {
    id: "make-plain",
    label: "Use the barrier’s own success and failure",
    icon: Link,
    enabled: () => answers().some(isCollecting) && answers().every(({ state }) => isPlain({ state })),
    run: () => shape("Use a barrier’s own failure", edits.makePlain),
  },
  {
    id: "swap",
    label: "Swap what follows the two branches",
    icon: ArrowDownUp,
    keys: ["x"],
    enabled: () => answers().length === 2,
    run: () => shape("Swap two branches", edits.swapOutcomes),
  },
  { id: "link", label: "Link to a gate", icon: Link, keys: ["l"], enabled: isHead, run: ask("link") },
  {
    id: "probability",
    label: "Give a probability",
    icon: Percent,
    keys: ["v"],
    enabled: () => kind() === "barrier",
    run: ask("number"),
  },
  {
    id: "frequency",
    label: "Give a frequency",
    icon: Percent,
    keys: ["v"],
    enabled: () => kind() === "initiator",
    run: ask("number"),
  },
  {
    id: "open-fault-tree",
    label: "Open its fault tree",
    icon: Network,
    keys: ["d"],
    edits: false,
    enabled: () => kind() !== "outcome" && !!linked(),
    run: () => revealIfAny(linked()),
  },
  {
    id: "start-fault-tree",
    label: "Start a fault tree for it",
    icon: Network,
    keys: ["d"],
    enabled: () => isHead() && !linked(),
    run: () => revealIfAny(startFaultTree(treeId.value, cell.value.barrier)),
  },
  {
    id: "end-state",
    label: "Set the end state",
    icon: Flag,
    keys: ["e"],
    enabled: () => !!cell.value.stretch?.branch.sequence,
    run: () => pick(outcomeKey(address()), "end-state"),
  },
  {
    id: "transfer",
    label: "Transfer to another event tree",
    icon: CornerDownRight,
    keys: ["t"],
    enabled: () => kind() === "outcome",
    run: ask("transfer"),
  },
  {
    id: "follow-transfer",
    label: "Follow the transfer",
    icon: ArrowRight,
    keys: ["Enter", "d"],
    edits: false,
    enabled: () => kind() === "outcome" && !!cell.value.stretch?.branch.transfer,
    run: () => openEventTree(cell.value.stretch?.branch.transfer ?? ""),
  },
  {
    id: "own-sequence",
    label: "End in a sequence of its own",
    icon: Ungroup,
    keys: ["o"],
    enabled: () => kind() === "outcome" && (!sequenceAt(cell.value) || sharesSequence()),
    run: () => shape("End a path", edits.endPath),
  },
  {
    id: "house",
    label: "Set a house event from here on",
    icon: House,
    keys: ["h"],
    enabled: () => kind() === "branch",
    run: ask("house"),
  },
  { id: "add-barrier", label: "Add a barrier", icon: Columns3, keys: ["b"], run: () => addBarrier() },
  {
    id: "move-left",
    label: "Move the barrier left",
    icon: ArrowLeft,
    keys: ["Alt+ArrowLeft", "["],
    enabled: () => kind() === "barrier" && cell.value.column > 0,
    run: () => moveBarrierTo(cell.value.column - 1),
  },
  {
    id: "move-right",
    label: "Move the barrier right",
    icon: ArrowRight,
    keys: ["Alt+ArrowRight", "]"],
    enabled: () => kind() === "barrier" && cell.value.column < barrierCount() - 1,
    run: () => moveBarrierTo(cell.value.column + 1),
  },
  {
    id: "remove-barrier",
    label: "Remove the barrier",
    icon: Trash2,
    keys: ["Delete", "Backspace"],
    danger: true,
    enabled: () => kind() === "barrier",
    run: removeBarrier,
  },
  {
    id: "remove-branch",
    label: "Remove the branch",
    icon: Trash2,
    keys: ["Delete", "Backspace"],
    danger: true,
    enabled: () => answers().length > 0,
    run: () => dropFork("Remove a branch", edits.removeBranch),
  },
];

const GROUP = "Event trees";
const inEventTree = (action: Omit<Action, "group">): Action => ({
  edits: true,
  ...action,
  id: `event-tree-${action.id}`,
  group: GROUP,
  views: [EVENT_TREE],
});

/** Offered in the toolbar and the context menu of the selected cell. */
export const CELL_ACTIONS = ON_CELLS.map(inEventTree);

export const cellMenu = () => CELL_ACTIONS.filter(isAvailable).map(menuChoice);

function openCellMenu(): void {
  const box = document.querySelector(".cell-target.selected")?.getBoundingClientRect();
  if (box) openMenu({ x: box.left, y: box.bottom }, cellMenu());
}

export function newEventTree(): void {
  const id = addEventTree();
  if (id) openEventTree(id, INITIATOR, "name");
}

export const EVENT_TREE_ACTIONS: Action[] = [
  ...CELL_ACTIONS,
  ...(["left", "right", "up", "down"] as const).map(step).map(inEventTree),
  inEventTree({
    id: "menu",
    label: "Menu",
    keys: [".", "Shift+F10", "ContextMenu"],
    keysOnly: true,
    edits: false,
    run: openCellMenu,
  }),
  inEventTree({
    id: "start",
    label: "Go to the initiating event",
    keys: ["Home"],
    keysOnly: true,
    edits: false,
    run: () => pick(INITIATOR),
  }),
  {
    id: "event-tree-switch",
    label: "Switch between event tree and bow-tie",
    group: GROUP,
    icon: BowTieIcon,
    keys: ["p"],
    views: [EVENT_TREE, BOW_TIE],
    enabled: () => showsAsTree(shownTree.value),
    run: () => openView({ kind: view.value.kind === BOW_TIE ? EVENT_TREE : BOW_TIE, id: treeId.value }),
  },
  {
    id: "event-tree-unlight",
    label: "Clear what is lit",
    group: GROUP,
    keys: ["Escape"],
    views: [EVENT_TREE, BOW_TIE],
    keysOnly: true,
    enabled: () => !!litOutcome.value || !!litEvents.value,
    run: () => {
      litOutcome.value = null;
      litEvents.value = null;
    },
  },
  {
    id: "new-event-tree",
    label: "New event tree",
    group: GROUP,
    icon: EventTreeIcon,
    edits: true,
    run: () => newEventTree(),
  },
];
