/** The edits that shape a fault tree. Each fills in a draft, or refuses. */

import { type Draft, Refusal } from "../draft";
import { isConstraint } from "../dynamic";
import { failureOf } from "../failure-models";
import { negatedInput, parentsOf, reach, shortestPath, treeIndex } from "../graph";
import { freshName } from "../names";
import { inputAt, type Place } from "../places";
import { cleanReferences, forEachReference } from "../references";
import { type EventType, type Failure, GATE_TYPES, type GateType } from "../types";

export type Kind = "event" | "gate";

const inputsOf = (draft: Draft, gate: string): string[] => draft.get("gates", gate)?.inputs ?? [];
const nameIn = (draft: Draft, id: string): string => (draft.get("gates", id) ?? draft.get("events", id))?.name ?? "?";

/** A place's position among its parent's inputs. */
export function indexOf(draft: Draft, place: Place): number {
  const { parent = "", repeat = 0 } = place;
  let skipped = 0;
  return inputsOf(draft, parent).findIndex((input) => input === inputAt(place) && skipped++ === repeat);
}

function refuseCycle(draft: Draft, gate: string, input: string): void {
  const path = shortestPath(
    input,
    (id) => inputsOf(draft, id),
    (id) => id === gate,
  );
  if (!path) return;
  const names = [gate, ...path].map((id) => nameIn(draft, id));
  const shown = names.length > 12 ? [...names.slice(0, 6), "…", ...names.slice(-5)] : names;
  throw new Refusal(`That would make a cycle: ${shown.join(" → ")}.`);
}

/** Makes existing elements inputs of a gate, at the end or at a position. */
export function link(draft: Draft, gate: string, ids: string[], at = Infinity): Place[] {
  const inputs = inputsOf(draft, gate);
  const present = new Set(inputs);
  for (const id of ids) {
    if (present.has(id)) throw new Refusal(`${nameIn(draft, id)} is already an input of ${nameIn(draft, gate)}.`);
    refuseCycle(draft, gate, id);
  }
  if (draft.get("gates", gate)?.type === "not" && inputs.length + ids.length > 1) {
    throw new Refusal(`${nameIn(draft, gate)} is a NOT gate, which takes one input.`);
  }
  draft.patch("gates", gate, { inputs: inputs.toSpliced(at, 0, ...new Set(ids)) });
  return ids.map((id) => placeUnder(draft, gate, id));
}

function unlink(draft: Draft, chosen: Place[]): void {
  const positions = chosen.map((place) => ({ parent: place.parent, at: indexOf(draft, place) }));
  for (const { parent, at } of positions.sort((a, b) => b.at - a.at)) {
    if (parent && at >= 0) draft.patch("gates", parent, { inputs: inputsOf(draft, parent).toSpliced(at, 1) });
  }
}

/** Where an input of a gate is drawn. */
function placeUnder(draft: Draft, parent: string, input: string): Place {
  const negated = negatedInput(draft.get("gates", input));
  return negated ? { id: negated, parent, via: input } : { id: input, parent };
}

export function addInput(draft: Draft, kind: Kind, gate: string, at?: number): Place {
  const parent = draft.get("gates", gate);
  const isCondition = parent?.type === "inhibit" && parent.inputs?.length === 1;
  const id =
    kind === "gate"
      ? draft.add("gates", { name: draft.freshName("G"), type: "or" })
      : draft.add("events", { name: draft.freshName("B"), type: isCondition ? "conditioning" : "basic" });
  link(draft, gate, [id], at);
  return { id, parent: gate };
}

export const UNTITLED_TREE = /^Fault tree( \d+)?$/;

/** Starts a fault tree, and returns its top gate. */
export function addTree(draft: Draft): string {
  const names = new Set(Object.values(draft.base.trees).map((tree) => tree.name));
  const top = draft.add("gates", { name: draft.freshName("G"), type: "or" });
  draft.add("trees", { name: freshName("Fault tree ", (name) => names.has(name)), top });
  return top;
}

/** Moves places to a position among a gate's inputs, counted before any of them leaves. */
export function move(draft: Draft, chosen: Place[], gate: string, at = Infinity): Place[] {
  const leaving = chosen.filter((place) => place.parent === gate && indexOf(draft, place) < at).length;
  const inputs = chosen.map(inputAt);
  unlink(draft, chosen);
  if (chosen.some((place) => place.parent !== gate)) return link(draft, gate, inputs, at - leaving);
  draft.patch("gates", gate, { inputs: inputsOf(draft, gate).toSpliced(at - leaving, 0, ...inputs) });
  return inputs.map((input) => placeUnder(draft, gate, input));
}

/** Deletes these elements and what is under them, except for whatever is still used elsewhere. */
export function sweep(draft: Draft, ids: string[]): void {
  const under = reach(ids, (id) => inputsOf(draft, id));
  const used: string[] = [];
  for (const id of draft.possibleParents(under)) {
    if (!under.has(id)) for (const input of inputsOf(draft, id)) if (under.has(input)) used.push(input);
  }
  for (const [, tree] of draft.entries("trees")) if (under.has(tree.top)) used.push(tree.top);
  for (const [, tree] of draft.entries("event_trees"))
    forEachReference(tree, (_, id) => under.has(id) && used.push(id));
  for (const [, { gate }] of draft.entries("barriers")) if (gate && under.has(gate)) used.push(gate);
  const kept = reach(used, (id) => inputsOf(draft, id));
  for (const id of under) if (!kept.has(id)) draft.remove(draft.get("gates", id) ? "gates" : "events", id);
  cleanReferences(draft);
}

/** Takes these uses out of their gates. An element goes altogether when its last use does. */
export function removePlaces(draft: Draft, chosen: Place[]): void {
  unlink(draft, chosen);
  sweep(draft, chosen.map(inputAt));
}

/** Takes out a gate or event, and the unnamed NOT gates that would be left empty. Other references to it remain. */
export function removeWithNegations(draft: Draft, id: string): void {
  const negations = (other: string) =>
    parentsOf(draft.base, other).filter((it) => negatedInput(draft.get("gates", it)));
  for (const gone of reach([id], negations)) draft.remove(draft.get("gates", gone) ? "gates" : "events", gone);
}

/** Deletes a gate wherever it is used, with its fault tree and whatever only it leads to. */
export function deleteGate(draft: Draft, gate: string): void {
  const inputs = inputsOf(draft, gate);
  removeWithNegations(draft, gate);
  sweep(draft, inputs);
}

/** Puts an existing element where another is. */
export function replace(draft: Draft, place: Place, id: string): Place {
  const at = indexOf(draft, place);
  unlink(draft, [place]);
  link(draft, place.parent ?? "", [id], at);
  sweep(draft, [inputAt(place)]);
  return { id, parent: place.parent };
}

/** Puts a new gate above some inputs of one gate. Above a top, it takes that gate's place wherever it is used. */
export function insertGate(draft: Draft, chosen: Place[]): Place {
  const parent = chosen[0]?.parent;
  if (chosen.some((place) => place.parent !== parent)) throw new Refusal("Select inputs of one gate to group them.");
  const at = Math.min(...chosen.map((place) => indexOf(draft, place)));
  const inputs = chosen.map(inputAt);
  const id = draft.add("gates", { name: draft.freshName("G"), type: "or", inputs });
  if (parent) {
    unlink(draft, chosen);
    draft.patch("gates", parent, { inputs: inputsOf(draft, parent).toSpliced(at, 0, id) });
    return { id, parent };
  }
  const [top = ""] = inputs;
  const tree = treeIndex(draft.base.trees).get(top);
  if (tree) draft.patch("trees", tree, { top: id });
  redirect(draft, top, id);
  return { id };
}

/** Makes every gate, event tree and barrier that uses one element use another. */
export function redirect(draft: Draft, from: string, to: string): void {
  for (const parent of parentsOf(draft.base, from)) {
    draft.patch("gates", parent, { inputs: inputsOf(draft, parent).map((input) => (input === from ? to : input)) });
  }
  const swap = (key: string, value: unknown) =>
    value === from && ["centre", "gate", "element"].includes(key) ? to : value;
  for (const [id, tree] of draft.entries("event_trees"))
    draft.put("event_trees", id, JSON.parse(JSON.stringify(tree, swap)));
  for (const [id, { gate }] of draft.entries("barriers")) if (gate === from) draft.patch("barriers", id, { gate: to });
}

/** Turns an event into a gate, wherever it is used, so that its causes can be drawn. */
export function develop(draft: Draft, id: string): string {
  const event = draft.get("events", id);
  if (!event) throw new Refusal("Only an event can be developed into a gate.");
  const name = /^B\d+$/.test(event.name) ? draft.freshName("G") : event.name;
  const gate = draft.add("gates", { name, description: event.description, attributes: event.attributes, type: "or" });
  redirect(draft, id, gate);
  draft.remove("events", id);
  cleanReferences(draft);
  return gate;
}

/** Negates each of these uses, or ends its negation. */
export function toggleNegations(draft: Draft, chosen: Place[]): Place[] {
  // Where a gate has an input twice, changing the first would renumber the second.
  const positions = chosen.map((place) => ({ place, at: indexOf(draft, place) }));
  const toggled = positions.map(({ place: { id, parent = "", via }, at }) => {
    const next = via
      ? id
      : draft.add("gates", { name: draft.freshName("NOT"), type: "not", inputs: [id], inline: true });
    draft.patch("gates", parent, { inputs: inputsOf(draft, parent).with(at, next) });
    return placeUnder(draft, parent, next);
  });
  sweep(
    draft,
    chosen.flatMap((place) => place.via ?? []),
  );
  return toggled;
}

export function setGateType(draft: Draft, id: string, type: GateType, k?: number): void {
  const gate = draft.get("gates", id);
  const count = gate?.inputs?.length ?? 0;
  if (type === "not" && count > 1) throw new Refusal(`A NOT gate takes one input, and ${gate?.name} has ${count}.`);
  if (isConstraint({ type }) && treeIndex(draft.base.trees).has(id)) {
    const name = GATE_TYPES[type].toLowerCase();
    throw new Refusal(
      `A ${name} has no value, so it cannot be a tree's top. Add a gate under the top, and change that.`,
    );
  }
  const probability = type === "functional-dependency" ? gate?.probability : null;
  draft.patch("gates", id, { type, k: k ?? gate?.k ?? 2, probability });
}

/** Only an initiating event has a frequency, so a plain number changes its meaning with the type. */
function failureFor(type: EventType, failure: Failure | null | undefined, name: string): Failure | null | undefined {
  if (type === "initiating" && failure?.model === "probability") {
    return { model: "frequency", frequency: failure.probability };
  }
  if (type === "initiating" || type === "house" || failure?.model !== "frequency") return failure;
  const { frequency } = failure;
  if (typeof frequency === "number" && frequency <= 1) return { model: "probability", probability: frequency };
  throw new Refusal(`${name} has a frequency that is no probability. Clear it before changing the event's type.`);
}

export function setEventType(draft: Draft, id: string, type: EventType): void {
  const event = draft.get("events", id);
  if (!event || (event.type ?? "basic") === type) return;
  draft.patch("events", id, {
    type,
    failure: failureFor(type, failureOf(event), event.name),
    state: type === "house" && event.state,
  });
}
