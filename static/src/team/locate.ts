/** Finds what a comment is on, or what someone has selected: a gate, an event, or a part of an event tree. */
import { reveal } from "../diagram/page";
import { barrierKey, INITIATOR, outcomeKey } from "../event-tree/cells";
import { openEventTree } from "../event-tree/editing/selection";
import { layOut } from "../event-tree/layout";
import { elementOf } from "../model/graph";
import { caption } from "../model/names";
import { doc } from "../store/document";

interface Found {
  name: string;
  caption: string;
  /** Shows it and selects it. */
  open: () => void;
}

export function locate(id: string): Found | undefined {
  const element = elementOf(doc.value, id);
  if (element) return { name: element.name, caption: caption(element), open: () => reveal(id) };
  for (const [treeId, tree] of Object.entries(doc.value.event_trees)) {
    if (treeId === id) return { name: tree.name, caption: tree.name, open: () => openEventTree(id) };
    const barrier = tree.barriers?.find((part) => part.id === id);
    const name = (barrier ?? tree.sequences?.find((part) => part.id === id))?.name;
    if (name === undefined) continue;
    const open = () => {
      const row = layOut(tree).rows.find(({ branch }) => branch.sequence === id);
      openEventTree(treeId, barrier ? barrierKey(id) : row ? outcomeKey(row.address) : INITIATOR);
    };
    return { name, caption: `${tree.name}: ${name}`, open };
  }
  return undefined;
}
