import { hasPaths } from "../../../model/bow-ties";
import { endsOf } from "../../../model/event-tree-paths";
import { remembered } from "../../../model/graph";
import type { Model } from "../../../model/types";
import { type Diagram, pageList, SIDEWAYS, scaleToFit } from "../../../workbench/report/paging";
import { EventTreePicture } from "../picture/event-tree-picture";
import { measure } from "../picture/geometry";
import type { TreeValues } from "../values";
import { divide } from "./tree-parts";

/** A tree is given its roomy columns if it need not shrink below this. */
const COMFORTABLE = 0.8;

const partsOf = remembered((model: Model) =>
  Object.entries(model.event_trees).map(([id, whole]) => ({ id, whole, parts: divide(model, id, whole) })),
);

/** For each event tree: its bow-tie, if it has a centre, and then the tree itself. */
export function eventTreeDiagrams(
  model: Model,
  valuesOf: (id: string) => TreeValues,
  bowTieOf: (id: string) => Diagram,
): Diagram[] {
  const everyPart = partsOf(model).flatMap(({ parts }) => parts);
  return partsOf(model).flatMap(({ id, whole, parts }) => {
    const scene = { model, id, values: valuesOf(id) };
    const trees = parts.map(({ key, tree }, at): Diagram => {
      const roomy = measure(model, tree, { whole: true });
      const geometry =
        scaleToFit(roomy.bounds, SIDEWAYS) >= COMFORTABLE ? roomy : measure(model, tree, { dense: true, whole: true });
      const from = everyPart.filter((part) => endsOf(part.tree).some(([end]) => end.transfer === key));
      const nameOf = (target: string) => everyPart.find((part) => part.key === target)?.tree.name;
      return {
        key,
        title: `Event tree: ${whole.name}${parts.length > 1 ? `, part ${at + 1} of ${parts.length}` : ""}`,
        bounds: geometry.bounds,
        note: (pageOf) =>
          from.length ? `Transfers in from ${pageList(from.map((part) => pageOf(part.key)))}` : "Success is upward.",
        draw: (pageOf) => (
          <EventTreePicture
            {...{ ...scene, tree, geometry }}
            transferText={(target) => `Page ${pageOf(target)}: ${nameOf(target)}`}
          />
        ),
      };
    });
    return whole.initiator?.centre ? [bowTieOf(id), ...(hasPaths(whole) ? trees : [])] : trees;
  });
}
