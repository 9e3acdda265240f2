/** What a new event tree begins as. */
import { randomId } from "../../model/draft";
import { type EventTree, type Model, type ModelDocument, toModel } from "../../model/types";
import { endPath, withSequences } from "./edits";

export function blankEventTree(model: Model, name: string, initiator: EventTree["initiator"]): EventTree {
  const empty = { name, initiator };
  return withSequences(model, empty, endPath(empty, []));
}

export function newEventTreeModel(name = "Untitled event tree"): ModelDocument {
  const tree = blankEventTree(toModel({ name }), "Event tree 1", { name: "Initiating event" });
  return { name, event_trees: { [randomId("e")]: tree } };
}
