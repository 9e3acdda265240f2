/** What a new event tree or bow-tie begins as. */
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

export function newBowTieModel(name = "Untitled bow-tie"): ModelDocument {
  const centre = randomId("g");
  return {
    name,
    gates: { [centre]: { name: "G1", type: "or" } },
    trees: { [randomId("t")]: { name: "Causes", top: centre } },
    event_trees: { [randomId("e")]: blankEventTree(toModel({ name }), "Bow-tie 1", { name: "Centre event", centre }) },
  };
}
