/** Copies of parts of a tree, which can be pasted into this model or another. */
import { equal } from "../changes";
import { type Draft, randomId } from "../draft";
import { descendants, elementOf, reach } from "../graph";
import { grouping } from "../indexes";
import { freshName, idOf } from "../names";
import { forEachReference } from "../references";
import type { Gate, Model, ModelEvent, Parameter } from "../types";

export interface Clip {
  /** The id of the model that it came from. */
  source: string;
  roots: string[];
  gates: [string, Gate][];
  events: [string, ModelEvent][];
  parameters: [string, Parameter][];
}

function parametersIn(element: object | undefined): string[] {
  const found: string[] = [];
  forEachReference(element ?? {}, (target, id) => target.includes("parameters") && found.push(id));
  return found;
}

/** For each parameter, the parameters whose values name it. */
const parameterUsers = grouping<Parameter>(parametersIn);

export function clipOf(model: Model, source: string, roots: string[]): Clip {
  const pick = <T>(from: Record<string, T>, ids: Iterable<string>) =>
    [...ids].flatMap((id): [string, T][] => (from[id] ? [[id, from[id]]] : []));
  const under = descendants(model, roots);
  const events = pick(model.events, under);
  const parameters = reach(
    events.flatMap(([, event]) => parametersIn(event)),
    (id) => parametersIn(model.parameters[id]),
  );
  return { source, roots, gates: pick(model.gates, under), events, parameters: pick(model.parameters, parameters) };
}

/** The clip's parameters that this model lacks, or would give another value. */
function missingParameters({ parameters }: Model, clip: Clip, atHome: boolean): Set<string> {
  if (atHome) return new Set(clip.parameters.flatMap(([id]) => (parameters[id] ? [] : id)));
  const unlike = clip.parameters.flatMap(([id, it]) => (equal(parameters[id], it) ? [] : id));
  const users = parameterUsers(Object.fromEntries(clip.parameters));
  return reach(unlike, (id) => users.get(id));
}

/** Brings in these parameters of the clip, and returns a function that points an element at them. */
function pasteParameters(draft: Draft, clip: Clip, missing: Set<string>) {
  const ids = new Map([...missing].map((id) => [id, randomId("p")]));
  const repoint = <T>(element: T): T =>
    JSON.parse(JSON.stringify(element, (key, value) => (key === "parameter" && ids.get(value)) || value));
  const names = new Set(Object.values(draft.base.parameters).map(({ name }) => name));
  for (const [old, parameter] of clip.parameters) {
    const id = ids.get(old);
    if (!id) continue;
    const name = names.has(parameter.name) ? freshName(`${parameter.name}-`, (it) => names.has(it), 2) : parameter.name;
    names.add(name);
    draft.put("parameters", id, { ...repoint(parameter), name });
  }
  return repoint;
}

/** Makes whatever the clip needs, and returns the ids of its roots. Unless `asNew`, what the model has is reused. */
export function pasteClip(draft: Draft, clip: Clip, target: string, asNew: boolean): string[] {
  const model = draft.base;
  const atHome = clip.source === target;
  const [gates, events] = [new Map(clip.gates), new Map(clip.events)];
  const repoint = pasteParameters(draft, clip, missingParameters(model, clip, atHome));
  // Another model's B1 is not this one's, unless it is alike in every way.
  const existing = (id: string) => {
    if (asNew) return undefined;
    if (atHome) return elementOf(model, id) && id;
    const namesake = idOf(model, events.get(id)?.name ?? "");
    return namesake && events.has(id) && equal(model.events[namesake], repoint(events.get(id))) ? namesake : undefined;
  };
  const needed = reach(clip.roots, (id) => (existing(id) ? [] : gates.get(id)?.inputs));
  const ids = new Map([...needed].map((id) => [id, existing(id) ?? randomId(gates.has(id) ? "g" : "e")]));
  const nameFor = (wanted: string) =>
    draft.nameTaken(wanted)
      ? draft.freshName(/^([A-Za-z]{1,3})\d+$/.exec(wanted)?.[1] ?? `${wanted.slice(0, 490)}-`)
      : wanted;
  for (const [old, id] of ids) {
    const [gate, event] = [gates.get(old), events.get(old)];
    if (existing(old)) continue;
    if (gate)
      draft.put("gates", id, {
        ...gate,
        name: nameFor(gate.name),
        inputs: gate.inputs?.map((input) => ids.get(input) ?? input),
      });
    else if (event) draft.put("events", id, { ...repoint(event), name: nameFor(event.name) });
  }
  return clip.roots.map((id) => ids.get(id) ?? id);
}
