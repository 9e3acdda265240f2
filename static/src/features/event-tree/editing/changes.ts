/** Edits of event trees and end states, made through the store so that they save and undo. */
import { type Draft, Refusal } from "../../../model/draft";
import {
  type Address,
  branchAt,
  eventTreeOf,
  treesFrom,
  withBranch,
  withHouses,
} from "../../../model/event-tree-paths";
import { freshName } from "../../../model/names";
import { deleteElements } from "../../../model/references";
import type { Barrier, EventTree, Model, Sequence } from "../../../model/types";
import { doc } from "../../../store/document";
import { edit } from "../../../store/edits";
import { endPath, reshaped, withBarrier, withSequence, withSequences } from "../edits";
import { blankEventTree } from "../starters";

type Change = (tree: EventTree, draft: Draft) => EventTree;
type EditOptions = Parameters<typeof edit>[2];
type Initiator = NonNullable<EventTree["initiator"]>;

export const changeTree = (id: string, label: string, change: Change, options?: EditOptions): boolean =>
  edit(
    label,
    (draft) => {
      const tree = draft.get("event_trees", id);
      if (!tree) throw new Refusal("That event tree has been deleted.");
      draft.put("event_trees", id, change(tree, draft));
    },
    options,
  );

/** For a change that adds, moves or removes paths. */
export const reshape = (id: string, label: string, change: Change): boolean =>
  changeTree(id, label, (tree, draft) => reshaped(draft.base, tree, change(tree, draft)));

export const changeBarrier = (
  id: string,
  barrier: string,
  label: string,
  fields: Partial<Barrier>,
  options?: EditOptions,
) => changeTree(id, label, (tree) => withBarrier(tree, barrier, fields), options);

export const changeSequence = (id: string, sequence: string, label: string, fields: Partial<Sequence>) =>
  changeTree(id, label, (tree) => withSequence(tree, sequence, fields));

const withInitiator = (tree: EventTree, fields: Partial<Initiator>): EventTree => ({
  ...tree,
  initiator: { name: "Initiating event", ...tree.initiator, ...fields },
});

export const changeInitiator = (id: string, label: string, fields: Partial<Initiator>, options?: EditOptions) =>
  changeTree(id, label, (tree) => withInitiator(tree, fields), options);

const freeName = (elements: Record<string, { name: string }>, stem: string) =>
  freshName(stem, (name) => Object.values(elements).some((element) => element.name === name));

function addFaultTree(draft: Draft, name: string, description: string): string {
  const top = draft.add("gates", { name: draft.freshName("G"), description, type: "or" });
  draft.add("trees", { name, top });
  return top;
}

/** Starts a fault tree for a barrier or, given none, for the initiating event. Returns its top gate. */
export function startFaultTree(id: string, barrier?: Barrier): string | undefined {
  let top: string | undefined;
  changeTree(id, "Start a fault tree", (tree, draft) => {
    const { name } = barrier ?? tree.initiator ?? tree;
    top = addFaultTree(draft, name, barrier ? `${name} fails` : name);
    return barrier
      ? withBarrier(tree, barrier.id, { gate: top, probability: null })
      : withInitiator(tree, { centre: top, frequency: null });
  });
  return top;
}

/** Returns the new tree's id. */
export function addEventTree(): string | undefined {
  let id: string | undefined;
  edit("Add an event tree", (draft) => {
    const name = freeName(draft.base.event_trees, "Event tree ");
    id = draft.add("event_trees", blankEventTree(draft.base, name, { name: "Initiating event" }));
  });
  return id;
}

export const deleteEventTree = (id: string) =>
  edit("Delete an event tree", (draft) => deleteElements(draft, "event_trees", [id]));

/** Paths that share a name are one sequence, so giving a path another sequence's name joins it to that one. */
export function nameSequence(id: string, address: Address, sequence: string, name: string): void {
  const tree = eventTreeOf(doc.value, id);
  const other = tree.sequences?.find((it) => it.name === name && it.id !== sequence);
  if (!other) {
    changeSequence(id, sequence, "Rename a sequence", { name });
    return;
  }
  changeTree(id, "Join a path to a sequence", (before, draft) => {
    if (branchAt(before, address)?.sequence !== sequence) throw new Refusal("Someone has just changed that path.");
    const joined = endPath(before, address, { sequence: other.id });
    const kept = new Set(withSequences(draft.base, before, joined).sequences?.map((it) => it.id));
    return { ...joined, sequences: joined.sequences?.filter((it) => kept.has(it.id)) };
  });
}

export const addEndState = (draft: Draft, name = freeName(draft.base.end_states, "End state ")): string =>
  draft.add("end_states", { name });

export const transferTargets = (model: Model, id: string): string[] =>
  Object.keys(model.event_trees).filter((other) => !treesFrom(model, other).includes(id));

/** Given no target, transfers to a new tree. */
export const transferTo = (id: string, address: Address, target?: string) =>
  reshape(id, "Transfer a path", (tree, draft) => {
    const made = () => blankEventTree(draft.base, freeName(draft.base.event_trees, "Event tree "), null);
    return endPath(tree, address, { transfer: target ?? draft.add("event_trees", made()) });
  });

/** Null stops setting the event. */
function withHouse(tree: EventTree, address: Address, event: string, state: boolean | null): EventTree {
  return withBranch(tree, address, (branch) => {
    const { [event]: _, ...others } = branch.houses ?? {};
    return withHouses(branch, state === null ? others : { ...branch.houses, [event]: state });
  });
}

export const setHouse = (id: string, address: Address, event: string, state: boolean | null) =>
  changeTree(id, "Set a house event on a path", (tree) => withHouse(tree, address, event, state));

export const setNewHouse = (id: string, address: Address, name: string) =>
  changeTree(id, "Set a house event on a path", (tree, draft) =>
    withHouse(tree, address, draft.add("events", { name, type: "house" }), true),
  );
