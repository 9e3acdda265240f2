/** Starting and deleting whole bow-ties. */
import { plainNumber } from "../../../model/bow-ties";
import { type Draft, randomId } from "../../../model/draft";
import { deleteGate } from "../../../model/edits/fault-trees";
import { parentsOf } from "../../../model/graph";
import { freshName } from "../../../model/names";
import { deleteElements } from "../../../model/references";
import { type ModelDocument, toModel } from "../../../model/types";
import { blankEventTree } from "../../event-tree";
import { dropUnused } from "./barriers";
import { removeLine } from "./lines";
import { labelIn, linesIn, named, wording } from "./names";

export const UNNAMED_TOP = "Top event";

export function newBowTieModel(name = "Untitled bow-tie"): ModelDocument {
  const centre = randomId("g");
  return {
    name,
    gates: { [centre]: { name: UNNAMED_TOP, type: "or" } },
    trees: { [randomId("t")]: { name: UNNAMED_TOP, top: centre } },
    event_trees: { [randomId("e")]: blankEventTree(toModel({ name }), "Bow-tie 1", { name: UNNAMED_TOP, centre }) },
  };
}

/** Its top event is the gate given, or the top of a new fault tree. */
export function addBowTie(draft: Draft, gate?: string): string {
  const top = gate ? labelIn(draft, gate).slice(0, 200) : UNNAMED_TOP;
  const centre = gate ?? draft.add("gates", { ...wording(draft, top), type: "or" });
  if (!gate) draft.add("trees", { name: top, top: centre });
  const isTaken = (name: string) => !!named(draft, "event_trees", name);
  const name = gate && !isTaken(top) ? top : freshName("Bow-tie ", isTaken);
  return draft.add("event_trees", blankEventTree(draft.base, name, { name: top, centre }));
}

/** Returns whether its fault tree is kept, as it is once a threat has a number or something else uses it. */
export function deleteBowTie(draft: Draft, id: string): boolean {
  const [lines, centre] = [linesIn(draft, id), draft.get("event_trees", id)?.initiator?.centre ?? ""];
  for (const line of lines) if (line.side === "consequence") removeLine(draft, line);
  deleteElements(draft, "event_trees", [id]);
  const isKept =
    lines.some(({ side, subject }) => side === "threat" && plainNumber(draft.base, subject) !== null) ||
    parentsOf(draft.base, centre).length > 0 ||
    !draft.get("gates", centre) ||
    [...draft.entries("event_trees"), ...draft.entries("barriers")].some(([, each]) =>
      JSON.stringify(each).includes(`"${centre}"`),
    );
  if (isKept) return true;
  deleteGate(draft, centre);
  dropUnused(
    draft,
    lines.flatMap((line) => line.barriers),
  );
  return false;
}
