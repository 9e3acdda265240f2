import { reveal } from "../diagram/page";
import type { Collection } from "../model/types";
import { doc } from "../store/document";
import { openView } from "../store/view";
import { HOMES } from "./tables";

/** Shows any element of the model where it is edited. */
export function goTo(collection: Collection, id: string): void {
  const home = collection === "trees" ? { kind: "gate", id: doc.value.trees[id]?.top } : HOMES[collection]?.(id);
  if (home) openView(home);
  else if (collection === "gates" || collection === "events") reveal(id);
}
