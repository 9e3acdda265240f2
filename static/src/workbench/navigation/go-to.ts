import type { Collection } from "../../model/types";
import { doc } from "../../store/document";
import { openView } from "../../store/view";
import { features } from "../registry";
import { reveal } from "./fault-tree-page";

const homeOf = (collection: Collection) => features().find(({ homes }) => homes?.[collection])?.homes?.[collection];

/** Shows any element of the model where it is edited. */
export function goTo(collection: Collection, id: string): void {
  const home = collection === "trees" ? { kind: "gate", id: doc.value.trees[id]?.top } : homeOf(collection)?.(id);
  if (home) openView(home);
  else if (collection === "gates" || collection === "events") reveal(id);
}
