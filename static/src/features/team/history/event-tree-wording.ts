/** The difference between two versions of an event tree, in words. */

import { changedFields, equal } from "../../../model/changes";
import { answerOf, pathsOf } from "../../../model/event-tree-paths";
import type { Barrier, Branch, EventTree, Model } from "../../../model/types";
import { collectedText, housesText, stateText } from "../../event-tree";
import { beyond, detailsOf, fateOf } from "./wording";

/** Barriers and sequences are elements within an element. */
export function partChanges<Part extends { id: string }>(before: Part[] = [], after: Part[] = []) {
  const byId = (parts: Part[]) => new Map(parts.map((part) => [part.id, part]));
  const [old, now] = [byId(before), byId(after)];
  return [...new Set([...now.keys(), ...old.keys()])]
    .map((id) => ({ id, before: old.get(id), after: now.get(id) }))
    .filter((part) => !equal(part.before, part.after));
}

interface Route {
  /** Made of ids, so that it outlasts a renaming. */
  key: string;
  text: string;
  /** Where it leads, by id and in words. */
  end: string;
  endText: string;
}

function stepText(model: Model, branch: Branch, barrier?: Barrier): string {
  const collected = collectedText(model, branch) || (branch.conditions && barrier && "no condition");
  const notes = [collected, housesText(model, branch)].filter(Boolean).join("; ");
  return [barrier?.name, barrier && stateText(branch), notes && `(${notes})`].filter(Boolean).join(" ");
}

function endOf(model: Model, tree: EventTree, { sequence, transfer }: Branch): Pick<Route, "end" | "endText"> {
  if (transfer) return { end: `/${transfer}`, endText: `transfer to ${model.event_trees[transfer]?.name}` };
  const name = tree.sequences?.find(({ id }) => id === sequence)?.name;
  return { end: sequence ?? "", endText: sequence ? `sequence ${name}` : "no end" };
}

function routesOf(model: Model, tree: EventTree): Route[] {
  const follow = (branch: Branch, barrier: Barrier | undefined, keys: unknown[], steps: string[]): Route[] => {
    const key = [...keys, barrier?.id, answerOf(branch)];
    const text = [...steps, stepText(model, branch, barrier)].filter(Boolean);
    const asked = tree.barriers?.find(({ id }) => id === branch.barrier);
    if (pathsOf(branch).length) return pathsOf(branch).flatMap((path) => follow(path, asked, key, text));
    const end = endOf(model, tree, branch);
    return [{ ...end, key: JSON.stringify([key, end.end]), text: text.join(", ") || "no barrier asked" }];
  };
  return follow(tree.root ?? {}, undefined, [], []);
}

/** The routes that one version has and the other has not, by where they lead. */
function routeChanges(old: Route[], now: Route[]): Map<string, { name: string; lost: string; gained: string }> {
  const keys = (routes: Route[]) => routes.map(({ key }) => key);
  const only = (routes: Route[], others: Route[]) => {
    const own = new Set(beyond(keys(routes), keys(others)));
    return routes.filter(({ key }) => own.has(key));
  };
  const [lost, gained] = [only(old, now), only(now, old)];
  const to = (end: string, routes: Route[]) =>
    routes.flatMap((route) => (route.end === end ? route.text : [])).join(" or ");
  const names = new Map([...old, ...now].map(({ end, endText }) => [end, endText]));
  return new Map(
    [...gained, ...lost].map(({ end }) => [
      end,
      { name: names.get(end) ?? "", lost: to(end, lost), gained: to(end, gained) },
    ]),
  );
}

function barrierLines(was: EventTree, is: EventTree, older: Model, newer: Model): string[] {
  const lines = partChanges(was.barriers, is.barriers).map((part) =>
    partLine(`barrier ${(part.after ?? part.before)?.name}`, fateOf(part), detailsOf(part, older, newer)),
  );
  const kept = (tree: EventTree, other: EventTree) =>
    (tree.barriers ?? []).filter(({ id }) => other.barriers?.some((barrier) => barrier.id === id));
  const [before, after] = [kept(was, is), kept(is, was)];
  if (before.every(({ id }, at) => id === after[at]?.id)) return lines;
  return [...lines, `order of barriers: ${namesOf(before)} → ${namesOf(after)}`];
}

function sequenceLines(was: EventTree, is: EventTree, older: Model, newer: Model): string[] {
  const routes = routeChanges(routesOf(older, was), routesOf(newer, is));
  const takeRoute = (end: string): string[] => {
    const { lost, gained } = routes.get(end) ?? {};
    routes.delete(end);
    if (lost && gained) return [`path: ${lost} → ${gained}`];
    return gained ? [`path gained: ${gained}`] : lost ? [`path lost: ${lost}`] : [];
  };
  const renamed: string[] = [];
  const lines = partChanges(was.sequences, is.sequences).flatMap((part) => {
    const { id, before, after } = part;
    // A new fork renumbers every sequence below it, which would bury the change itself.
    if (before && after && equal(changedFields(part), ["name"])) {
      renamed.push(`${before.name} → ${after.name}`);
      return [];
    }
    const details = [...detailsOf(part, older, newer), ...takeRoute(id)];
    return partLine(`sequence ${(after ?? before)?.name}`, fateOf(part), details);
  });
  for (const [end, { name }] of routes) lines.push(partLine(name, "changed", takeRoute(end)));
  return renamed.length ? [...lines, `sequences renamed: ${renamed.join(", ")}`] : lines;
}

function consequenceLines(was: EventTree | undefined, is: EventTree, older: Model, newer: Model): string[] {
  return partChanges(was?.consequences, is.consequences).map(({ before, after }) => {
    const name = (after ? newer : older).end_states[(after ?? before)?.consequence ?? ""]?.name;
    const layers = { before: before && { layers: before.layers }, after: after && { layers: after.layers } };
    return partLine(`line to ${name}`, fateOf(layers), detailsOf(layers, older, newer));
  });
}

const namesOf = (parts: { name: string }[]): string => parts.map(({ name }) => name).join(", ");

const partLine = (subject: string, fate: string, details: string[]): string =>
  [fate === "changed" ? subject : `${subject} ${fate}`, details.join("; ")].filter(Boolean).join(", ");

export function eventTreeDetails(id: string, older: Model, newer: Model): string[] {
  const [was, is] = [older.event_trees[id], newer.event_trees[id]];
  const head = (tree?: EventTree) =>
    tree && { name: tree.name, description: tree.description, attributes: tree.attributes, hazard: tree.hazard };
  const lines = detailsOf({ before: head(was), after: head(is) }, older, newer);
  if (!is) return lines;
  const initiator = { before: was?.initiator, after: is.initiator };
  if (!equal(initiator.before, initiator.after)) {
    const name = (initiator.after ?? initiator.before)?.name;
    lines.push(partLine(`initiating event ${name}`, fateOf(initiator), detailsOf(initiator, older, newer)));
  }
  lines.push(...consequenceLines(was, is, older, newer));
  if (!was) return is.barriers ? [...lines, `barriers: ${namesOf(is.barriers)}`] : lines;
  lines.push(...barrierLines(was, is, older, newer), ...sequenceLines(was, is, older, newer));
  return lines.length ? lines : [is.consequences ? "consequences reordered" : "paths or sequences reordered"];
}
