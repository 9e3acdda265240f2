/** Naming the parts of a bow-tie. The gates and events behind them follow, unless they have names of their own. */
import { type Line, readLines } from "../../../model/bow-ties";
import { type Draft, Refusal } from "../../../model/draft";
import type { Collection } from "../../../model/types";

export const folded = (name: string): string => name.trim().replace(/\s+/g, " ").toLowerCase();

export const linesIn = (draft: Draft, tree: string): Line[] =>
  readLines(
    {
      gate: (id) => draft.get("gates", id),
      tree: (id) => draft.get("event_trees", id),
      barriers: draft.entries("barriers"),
    },
    tree,
  );

/** The line as it now is, which someone else may have changed. */
export function current(draft: Draft, { tree, id }: Pick<Line, "tree" | "id">): Line {
  const line = linesIn(draft, tree).find((each) => each.id === id);
  if (!line) throw new Refusal("That line has been deleted.");
  return line;
}

export const named = (draft: Draft, collection: Collection, name: string): string | undefined =>
  [...draft.entries(collection)].find(([, element]) => folded(element.name) === folded(name))?.[0];

/** Gates and events must differ in name. One whose name is taken gets a number, and is described by the name. */
export function wording(draft: Draft, wanted: string): { name: string; description: string } {
  let name = wanted;
  for (let number = 2; draft.nameTaken(name); number++) name = `${wanted} (${number})`;
  return { name, description: name === wanted ? "" : wanted };
}

export const lineName = (threat: string): string => `${threat.slice(0, 450)} gets through`;

const collectionOf = (draft: Draft, id: string) => (draft.get("gates", id) ? "gates" : "events");

export function labelIn(draft: Draft, id: string): string {
  const element = draft.get(collectionOf(draft, id), id);
  return element?.description || element?.name || "";
}

/** Rewords a gate or event, if it is worded as `from`. */
function follow(draft: Draft, id: string | null | undefined, from: string, to: string): void {
  if (!id || from === to || labelIn(draft, id) !== from) return;
  const collection = collectionOf(draft, id);
  const element = draft.get(collection, id);
  const isCode = element?.description && !element.name.startsWith(from);
  draft.patch(collection, id, isCode ? { description: to } : wording(draft, to));
  for (const [tree, { top, name }] of draft.entries("trees"))
    if (top === id && name === from) draft.patch("trees", tree, { name: to });
}

export function rename(draft: Draft, collection: "barriers" | "end_states", id: string, name: string): void {
  const other = named(draft, collection, name);
  if (other && other !== id) throw new Refusal(`There is already one called “${name}”. Add that one, to reuse it.`);
  draft.patch(collection, id, { name });
}

export function renameBarrier(draft: Draft, id: string, name: string): void {
  const { name: old = "", gate } = draft.get("barriers", id) ?? {};
  rename(draft, "barriers", id, name);
  follow(draft, gate, old, name);
  follow(draft, gate, `${old} fails`, `${name} fails`);
}

export function renameSubject(draft: Draft, line: Line, name: string): void {
  if (line.side === "consequence") {
    rename(draft, "end_states", line.subject, name);
    return;
  }
  const old = labelIn(draft, line.subject);
  follow(draft, line.subject, old, name);
  follow(draft, line.id, lineName(old), lineName(name));
}

export function renameTop(draft: Draft, id: string, name: string): void {
  const tree = draft.get("event_trees", id);
  if (!tree) throw new Refusal("That bow-tie has been deleted.");
  const { name: old = "", centre } = tree.initiator ?? {};
  const follows = (tree.name === old || /^Bow-tie \d+$/.test(tree.name)) && !named(draft, "event_trees", name);
  draft.patch("event_trees", id, { name: follows ? name : tree.name, initiator: { ...tree.initiator, name } });
  follow(draft, centre, old, name);
  if (draft.base.name === "Untitled bow-tie") draft.patchModel({ name });
}
