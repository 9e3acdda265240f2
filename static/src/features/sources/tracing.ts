/** Follows each event's data back to where they were given. */
import { valuingGroupOf } from "../../model/ccf";
import { reach } from "../../model/graph";
import { forEachReference } from "../../model/references";
import type { Model } from "../../model/types";

interface Holder {
  name: string;
  data_source?: string;
}

function parametersIn(part: object | undefined): string[] {
  const found: string[] = [];
  forEachReference(part ?? {}, (target, id) => target.includes("parameters") && found.push(id));
  return found;
}

/** Its own source, and those of the parameters that it uses. */
function sourcesOf(model: Model, holder: Holder): string[] {
  const used = reach(parametersIn(holder), (id) => parametersIn(model.parameters[id]));
  return [holder, ...[...used].map((id) => model.parameters[id])].flatMap((it) => it?.data_source || []);
}

export interface Tracing {
  /** The names of the events and CCF groups that rest on each source. */
  users: Map<string, Set<string>>;
  /** Ids. */
  eventsWithout: string[];
  groupsWithout: string[];
}

export function trace(model: Model): Tracing {
  const tracing: Tracing = { users: new Map(), eventsWithout: [], groupsWithout: [] };
  const note = (user: string, holder: Holder) => {
    const found = sourcesOf(model, holder);
    for (const source of found) tracing.users.set(source, (tracing.users.get(source) ?? new Set()).add(user));
    return found.length > 0;
  };
  for (const [id, event] of Object.entries(model.events)) {
    const holder = valuingGroupOf(model, id) ?? model.component_types[event.component_type ?? ""] ?? event;
    if (event.type !== "house" && !note(event.name, holder)) tracing.eventsWithout.push(id);
  }
  for (const [id, group] of Object.entries(model.ccf_groups)) {
    if (!note(`the CCF group ${group.name}`, group)) tracing.groupsWithout.push(id);
  }
  return tracing;
}
