/** Finds what a comment is on, or what someone has selected: a gate, an event, or part of an event tree or bow-tie. */

import { elementOf } from "../../model/graph";
import { caption } from "../../model/names";
import { doc } from "../../store/document";
import { reveal } from "../../workbench/navigation/fault-tree-page";
import { locateInBowTie } from "../bow-tie";
import { barrierKey, INITIATOR, layOut, openEventTree, outcomeKey } from "../event-tree";

interface Found {
  /** What comments and presence know it by. */
  key: string;
  name: string;
  caption: string;
  /** Shows it and selects it. */
  open: () => void;
}

/** Trees may share the ids of their parts, so a part's key is `TREE/PART`. `PART` alone matches in every tree. */
export function locateAll(key: string): Found[] {
  const drawn = locateInBowTie(key);
  if (drawn) return [{ key, caption: drawn.name, ...drawn }];
  const element = elementOf(doc.value, key);
  if (element) return [{ key, name: element.name, caption: caption(element), open: () => reveal(key) }];
  const [id = "", home] = key.split("/").reverse();
  return Object.entries(doc.value.event_trees).flatMap(([treeId, tree]) => {
    if (treeId === key) return { key, name: tree.name, caption: tree.name, open: () => openEventTree(key) };
    const barrier = tree.barriers?.find((part) => part.id === id);
    const name = (barrier ?? tree.sequences?.find((part) => part.id === id))?.name;
    if (name === undefined || (home && home !== treeId)) return [];
    const open = () => {
      const row = layOut(tree).rows.find(({ branch }) => branch.sequence === id);
      openEventTree(treeId, barrier ? barrierKey(id) : row ? outcomeKey(row.address) : INITIATOR);
    };
    return { key: `${treeId}/${id}`, name, caption: `${tree.name}: ${name}`, open };
  });
}

export const locate = (key: string): Found | undefined => locateAll(key)[0];
