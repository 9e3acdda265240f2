/** What can be done to an event tree without leaving its bow-tie. */
import { barrierTops } from "../../../model/event-tree-paths";
import { askForName } from "../../../ui/form";
import { reveal } from "../../../workbench/navigation/fault-tree-page";
import { barrierKey } from "../cells";
import { addBarrier, newBarrier } from "../edits";
import type { Part, Scene } from "../wing/card";
import { reshape } from "./changes";
import { light, litOutcome, openEventTree, shownTree, treeId } from "./selection";

function open(part: Part): void {
  const gate = part.kind === "barrier" ? barrierTops(shownTree.value, part.id)[0] : undefined;
  if (part.kind === "element") reveal(part.id);
  else if (part.kind === "outcome") light(part.outcome.name === litOutcome.value?.name ? null : part.outcome);
  else if (gate) reveal(gate);
  else openEventTree(treeId.value, barrierKey(part.id));
}

const EFFECTS = { element: "Opens its fault tree", barrier: "Opens the barrier", outcome: "Lights its paths" };

export const wingControl: Scene["control"] = (part) => ({
  class: "bow-tie-part",
  role: "button",
  tabindex: 0,
  "aria-description": EFFECTS[part.kind],
  onClick: () => open(part),
  onKeyDown: (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    open(part);
  },
});

/** Prompts for a new barrier's name. The barrier comes last, and is asked where all before it have failed. */
export function askForBarrier(): void {
  const [id, barrier] = [treeId.value, newBarrier(shownTree.value)];
  askForName({
    title: "Add a barrier to the event tree",
    name: barrier.name,
    action: "Add",
    save: async (name) =>
      reshape(id, "Add a barrier", (tree) => addBarrier(tree, { ...barrier, name }, tree.barriers?.length ?? 0)),
  });
}
