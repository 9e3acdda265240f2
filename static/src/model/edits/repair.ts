/** Two edits that are each sound can together leave a dangling reference or a cycle. */
import type { Draft } from "../draft";
import { shortestPath } from "../graph";
import { cleanReferences, forEachReference } from "../references";
import type { Collection, Elements, Gate } from "../types";
import { followTypes } from "./component-types";

/** Finds an element that has been deleted, as it last was. */
export type Recall = (collection: Collection, id: string) => object | undefined;

/** Brings back the deleted elements that the draft's changes still name. */
function restoreNamed(draft: Draft, recall: Recall): void {
  const pending = draft.changes().flatMap((change) => (change.after ? [change.after as object] : []));
  for (const element of pending) {
    forEachReference(element, (target, id) => {
      if (target.some((collection) => draft.get(collection, id))) return;
      for (const collection of target) {
        const last = recall(collection, id);
        if (!last) continue;
        draft.put(collection, id, last as Elements[Collection]);
        pending.push(last);
        return;
      }
    });
  }
}

function breakCycles(draft: Draft, keepNewLinks: boolean): void {
  const inputs = (id: string) => draft.get("gates", id)?.inputs ?? [];
  const isOld = (gate: string, input: string) => draft.base.gates[gate]?.inputs?.includes(input) ?? false;
  for (const { collection, id, after } of draft.changes()) {
    if (collection !== "gates") continue;
    for (const input of (after as Gate | null)?.inputs ?? []) {
      while (draft.get("gates", input) && !isOld(id, input) && inputs(id).includes(input)) {
        const path = shortestPath(input, inputs, (other) => other === id);
        if (!path) break;
        const old = keepNewLinks ? path.findLastIndex((to, at) => isOld(path[at - 1] ?? "", to)) : -1;
        const [from = id, to = input] = old > 0 ? path.slice(old - 1) : [];
        draft.patch("gates", from, { inputs: inputs(from).filter((other) => other !== to) });
      }
    }
  }
}

/** Makes the draft valid. With `recall` the draft's changes prevail; without it, the model beneath does. */
export function repair(draft: Draft, recall?: Recall): void {
  if (recall) restoreNamed(draft, recall);
  cleanReferences(draft);
  followTypes(draft);
  breakCycles(draft, recall !== undefined);
}
