/** Two versions of a fault tree laid over each other, so that what went is drawn beside what came. */
import { gatesThatFit, type Layout, layOut, type TreeNode } from "../../../drawing/fault-tree/layout";
import type { Look } from "../../../drawing/fault-tree/node";
import { descendants, parentsOf, shortestPath } from "../../../model/graph";
import { byId, type Model } from "../../../model/types";
import type { Comparison } from "./versions";
import { type Fate, fateOf } from "./wording";

export const TONES = { added: "success", changed: "accent", deleted: "warning" } as const;

/** A tree of up to this many elements is drawn whole. A larger one shows its top and the ways to its first changes. */
const SMALL_TREE = 45;
const MOST_OPENED = 30;

export interface Overlay {
  model: Model;
  /** By id, for gates and events. */
  fates: Map<string, Fate>;
}

export function overlay({ older, newer, changes }: Comparison): Overlay {
  const gates = byId({ ...older.gates, ...newer.gates });
  const fates = new Map<string, Fate>();
  for (const change of changes) {
    const { collection, id } = change;
    if (collection !== "gates" && collection !== "events") continue;
    // An event that becomes a gate keeps its id.
    fates.set(id, fates.has(id) ? "changed" : fateOf(change));
    const [was, is] = [older.gates[id], newer.gates[id]];
    if (was && newer.events[id]) delete gates[id];
    if (!was || !is) continue;
    const kept = new Set(is.inputs);
    gates[id] = { ...is, inputs: [...(is.inputs ?? []), ...(was.inputs ?? []).filter((input) => !kept.has(input))] };
  }
  return { model: { ...newer, gates, events: byId({ ...older.events, ...newer.events }) }, fates };
}

export function layOutChanges({ model, fates }: Overlay, top: string, focus: string | null): Layout {
  const under = descendants(model, [top]);
  if (under.size <= SMALL_TREE) return layOut(model, top);
  const open = gatesThatFit(model, top, { columns: 4, rows: 3 });
  const changed = [focus ?? "", ...fates.keys()].filter((id) => under.has(id)).slice(0, MOST_OPENED);
  for (const id of changed) {
    const way =
      shortestPath(
        id,
        (other) => parentsOf(model, other),
        (other) => other === top,
      ) ?? [];
    for (const gate of fates.get(id) === "changed" ? way : way.slice(1)) open.add(gate);
  }
  return layOut(model, top, (id) => (open.has(id) ? "open" : "collapsed"));
}

export function lookOf(node: TreeNode, { fates }: Overlay, { older, newer }: Comparison): Look | undefined {
  const fate = fates.get(node.id);
  if (fate === "added" || fate === "deleted") return { tone: TONES[fate], tag: fate };
  if (node.parent && fates.has(node.parent)) {
    const [was, is] = [older, newer].map(({ gates }) =>
      gates[node.parent ?? ""]?.inputs?.includes(node.via ?? node.id),
    );
    if (!is) return { tone: TONES.deleted, tag: "unlinked" };
    if (!was) return { tone: TONES.added, tag: fate ? "linked, changed" : "linked" };
  }
  return fate && { tone: TONES[fate], tag: fate };
}
