/** Putting events on a component type, and taking them off. */
import { equal } from "../../model/changes";
import { grouping } from "../../model/indexes";
import type { ComponentType, Model, ModelEvent } from "../../model/types";
import { doc } from "../../store/document";
import { edit } from "../../store/edits";
import { askForName } from "../../ui/form";
import { plural } from "../../ui/format";
import { toast } from "../../ui/overlays/toast";

const eventsByType = grouping<ModelEvent>((event) => (event.component_type ? [event.component_type] : []));

export const eventsOf = (model: Model, type: string): string[] => [...(eventsByType(model.events).get(type) ?? [])];

/** Only an initiating event has a frequency. */
export const suits = ({ failure }: ComponentType, event: ModelEvent): boolean =>
  event.type !== "house" && (failure?.model === "frequency") === (event.type === "initiating");

/** With no type, each event keeps the data and the source that it had from its type. */
export function setType(ids: string[], key: string | null): void {
  const { events, component_types: types } = doc.value;
  const type = types[key ?? ""];
  const replaced = ids.filter((id) => type && events[id]?.failure && !equal(events[id].failure, type.failure));
  const done = edit("Change the component type", (draft) => {
    for (const id of ids) {
      const old = types[events[id]?.component_type ?? ""];
      if (type) draft.patch("events", id, { component_type: key, failure: type.failure, data_source: "" });
      else if (old) draft.patch("events", id, { component_type: null, data_source: old.data_source });
    }
  });
  if (done && replaced.length)
    toast(`The data of “${type?.name}” replace those of ${plural(replaced.length, "event")}.`);
}

export function makeTypeFrom(id: string): void {
  askForName({
    title: "New component type",
    action: "Make the type",
    hint: "It takes this event’s failure data and source, for other events to use.",
    save: async (name) => {
      if (Object.values(doc.value.component_types).some((other) => other.name === name)) {
        throw new Error("Another component type has this name.");
      }
      edit("Make a component type", (draft) => {
        const { failure, data_source, data_notes } = draft.get("events", id) ?? {};
        const key = draft.add("component_types", { name, failure, data_source, data_notes });
        draft.patch("events", id, { component_type: key, data_source: "", data_notes: "" });
      });
    },
  });
}
