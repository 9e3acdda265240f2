/** Edits of a bow-tie's lines. Those on the left are edits of its fault tree. */
import { hasPaths, type Line } from "../../../model/bow-ties";
import { type Draft, Refusal, randomId } from "../../../model/draft";
import { link, removePlaces } from "../../../model/edits/fault-trees";
import { descendants } from "../../../model/graph";
import { deleteElements } from "../../../model/references";
import type { EventTree } from "../../../model/types";
import { blankEventTree } from "../../event-tree";
import { barrierIn, dropUnused, failureOf } from "./barriers";
import { current, folded, labelIn, lineName, linesIn, named, wording } from "./names";

const MOST_BARRIERS = 90;

function treeIn(draft: Draft, id: string): EventTree {
  const tree = draft.get("event_trees", id);
  if (!tree) throw new Refusal("That bow-tie has been deleted.");
  return tree;
}

/** The OR of the threats' lines. A centre that is anything else becomes its first input. */
function topGate(draft: Draft, id: string): string {
  const { initiator, name } = treeIn(draft, id);
  const { centre } = initiator ?? {};
  if (!initiator || !centre) throw new Refusal("This event tree starts from a frequency, and has no threats.");
  if (draft.get("gates", centre)?.type === "or") return centre;
  const top = draft.add("gates", { ...wording(draft, initiator.name), type: "or", inputs: [centre] });
  draft.add("trees", { name, top });
  draft.patch("event_trees", id, { initiator: { ...initiator, centre: top } });
  return top;
}

/** Probabilities and frequencies cannot be added, so a new threat is of the kind that is there already. */
function newThreat(draft: Draft, top: string, name: string): string {
  const events = [...descendants(draft.base, [top])].flatMap((id) => draft.base.events[id] ?? []);
  const isFrequency = !events.length || events.some(({ type }) => type === "initiating");
  return draft.add("events", { ...wording(draft, name), type: isFrequency ? "initiating" : "basic" });
}

/** Adds a line for the threat of this name, or for an existing gate or event. */
export function addThreat(draft: Draft, tree: string, name: string, at?: number, existing?: string): Line {
  const top = topGate(draft, tree);
  const threats = [...draft.entries("event_trees")].flatMap(([id]) => linesIn(draft, id));
  const alike = threats.filter(
    ({ side, subject }) => side === "threat" && folded(labelIn(draft, subject)) === folded(name),
  );
  if (alike.some((line) => line.tree === tree)) throw new Refusal(`“${name}” is already a threat here.`);
  const threat = existing ?? alike[0]?.subject ?? newThreat(draft, top, name);
  // Every line has its gate from the start, so that two people's first barriers merge into one line.
  const id = draft.add("gates", { ...wording(draft, lineName(name)), type: "and", inputs: [threat] });
  link(draft, top, [id], at);
  return current(draft, { tree, id });
}

export function addConsequence(draft: Draft, id: string, name: string, at = Infinity): Line {
  const tree = treeIn(draft, id);
  const consequence = named(draft, "end_states", name) ?? draft.add("end_states", { name });
  const { consequences = [] } = tree;
  if (consequences.some((line) => line.consequence === consequence))
    throw new Refusal(`“${name}” is already a consequence here.`);
  const line = { id: randomId("l"), consequence };
  const withoutPaths = hasPaths(tree) ? {} : { root: {}, sequences: [] };
  draft.patch("event_trees", id, { ...withoutPaths, consequences: consequences.toSpliced(at, 0, line) });
  return current(draft, { tree: id, id: line.id });
}

/** Gives a line just these barriers. A threat that had no gate of its own gets one, so the line's id may change. */
function setBarriers(draft: Draft, line: Line, barriers: string[]): Line {
  const twice = barriers.find((id, at) => barriers.indexOf(id) !== at);
  if (twice) throw new Refusal(`“${barrierIn(draft, twice).name}” is already on this line.`);
  if (barriers.length > MOST_BARRIERS) throw new Refusal(`A line holds up to ${MOST_BARRIERS} barriers.`);
  const failures = barriers.map((id) => failureOf(draft, id));
  if (line.side === "consequence") {
    const { consequences = [] } = treeIn(draft, line.tree);
    draft.patch("event_trees", line.tree, {
      consequences: consequences.map((each) => (each.id === line.id ? { ...each, layers: barriers } : each)),
    });
    return { ...line, barriers };
  }
  let { id } = line;
  if (id === line.subject) {
    const top = topGate(draft, line.tree);
    id = draft.add("gates", { ...wording(draft, lineName(labelIn(draft, line.subject))), type: "and" });
    draft.patch("gates", top, {
      inputs: draft.get("gates", top)?.inputs?.map((each) => (each === line.id ? id : each)),
    });
  }
  draft.patch("gates", id, { inputs: [line.subject] });
  link(draft, id, failures);
  return { ...line, id, barriers };
}

export function placeBarrier(draft: Draft, on: Line, barrier: string, at = Infinity): Line {
  const line = current(draft, on);
  return setBarriers(draft, line, line.barriers.toSpliced(at, 0, barrier));
}

export function removeBarrier(draft: Draft, from: Line, barrier: string): void {
  const line = current(draft, from);
  setBarriers(
    draft,
    line,
    line.barriers.filter((id) => id !== barrier),
  );
}

/** `at` is a position on the line as it is before the barrier leaves its old place. */
export function moveBarrier(draft: Draft, from: Line, barrier: string, to: Line, at: number): Line {
  const before = from.id === to.id && current(draft, from).barriers.indexOf(barrier) < at;
  removeBarrier(draft, from, barrier);
  return placeBarrier(draft, to, barrier, at - Number(before));
}

/** To this position among the lines of its side. */
export function moveLine(draft: Draft, line: Line, to: number): void {
  const moved = <T>(items: T[], is: (item: T) => boolean) =>
    items.filter((item) => !is(item)).toSpliced(Math.max(0, to), 0, ...items.filter(is));
  const { initiator, consequences = [] } = treeIn(draft, line.tree);
  const top = initiator?.centre ?? "";
  if (line.side === "consequence")
    draft.patch("event_trees", line.tree, { consequences: moved(consequences, ({ id }) => id === line.id) });
  else if (top !== line.id)
    draft.patch("gates", top, { inputs: moved(draft.get("gates", top)?.inputs ?? [], (id) => id === line.id) });
}

export function removeLine(draft: Draft, of: Line): void {
  const line = current(draft, of);
  if (line.side === "threat") removePlaces(draft, [{ id: line.id, parent: topGate(draft, line.tree) }]);
  else {
    const tree = treeIn(draft, line.tree);
    const consequences = tree.consequences?.filter(({ id }) => id !== line.id) ?? [];
    const { root, sequences } =
      consequences.length || hasPaths(tree) ? tree : blankEventTree(draft.base, tree.name, tree.initiator);
    draft.patch("event_trees", line.tree, { consequences, root, sequences });
    const isUsed = [...draft.entries("event_trees")].some(
      ([, other]) =>
        other.consequences?.some(({ consequence }) => consequence === line.subject) ||
        other.sequences?.some(({ end_state }) => end_state === line.subject),
    );
    if (!isUsed) deleteElements(draft, "end_states", [line.subject]);
  }
  dropUnused(draft, line.barriers);
}
