/** Building a bow-tie without leaving its picture. */
import { addInput } from "../../../model/edits/fault-trees";
import { doc } from "../../../store/document";
import { edit } from "../../../store/edits";
import { askForName } from "../../../ui/form";
import { addBarrier, newBarrier } from "../edits";
import { reshape } from "./changes";
import { shownTree, treeId } from "./selection";

export function centreGate(): string | undefined {
  const centre = shownTree.value.initiator?.centre;
  return centre && doc.value.gates[centre] ? centre : undefined;
}

export function askForCause(): void {
  const gate = centreGate();
  if (!gate) return;
  askForName({
    title: "Add a cause",
    name: "",
    action: "Add",
    save: async (description) =>
      edit("Add a cause", (draft) => draft.patch("events", addInput(draft, "event", gate).id, { description })),
  });
}

/** It comes last, and is asked where all before it have failed. */
export function askForBarrier(): void {
  const [id, barrier] = [treeId.value, newBarrier(shownTree.value)];
  askForName({
    title: "Add a barrier",
    name: barrier.name,
    action: "Add",
    save: async (name) =>
      reshape(id, "Add a barrier", (tree) => addBarrier(tree, { ...barrier, name }, tree.barriers?.length ?? 0)),
  });
}
