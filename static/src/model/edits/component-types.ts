/** An event repeats the failure data of its component type. The server refuses a model in which they differ. */
import { equal } from "../changes";
import { type Draft, Refusal } from "../draft";

/** Gives the events of each type that the draft touches, and the events that it touches, their type's data. */
export function followTypes(draft: Draft, events: string[] = draft.touched("events")): void {
  const types = new Set(draft.touched("component_types"));
  const typed = types.size ? [...draft.entries("events")].filter(([, it]) => types.has(it.component_type ?? "")) : [];
  for (const id of [...typed.map(([key]) => key), ...events]) {
    const event = draft.get("events", id);
    const type = draft.get("component_types", event?.component_type ?? "");
    if (type && !equal(type.failure, event?.failure)) draft.patch("events", id, { failure: type.failure });
  }
}

/** Ends each of the user's own edits, so that no field, grid or paste can make an event disagree with its type. */
export function keepTypes(draft: Draft): void {
  followTypes(draft, []);
  for (const id of draft.touched("events")) {
    const event = draft.get("events", id);
    const former = draft.base.events[id]?.component_type;
    // A type that is deleted leaves its source with its data.
    if (event && former && !event.component_type && !draft.get("component_types", former)) {
      draft.patch("events", id, { data_source: draft.base.component_types[former]?.data_source });
    }
    if (!event?.component_type) continue;
    const type = draft.get("component_types", event.component_type);
    if (type && equal(type.failure, event.failure)) continue;
    if (type && former === event.component_type) {
      throw new Refusal(
        `${event.name} has the failure data of the component type “${type.name}”. Change them there, or take the event off the type.`,
      );
    }
    // It was pasted from a model whose type this one lacks, so it keeps the data as its own.
    draft.patch("events", id, { component_type: null });
  }
}
