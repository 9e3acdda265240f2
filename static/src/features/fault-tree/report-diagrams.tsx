import { printable } from "../../drawing/canvas/text";
import { type Values, valuesCaption } from "../../drawing/fault-tree/figures";
import { paginate } from "../../drawing/fault-tree/sheets";
import { LayoutPicture } from "../../drawing/fault-tree/tree-picture";
import { groupOf } from "../../model/ccf";
import { isConstraint } from "../../model/dynamic";
import { looseGates, remembered, treeIndex } from "../../model/graph";
import type { Model } from "../../model/types";
import { type Diagram, LEGIBLE, pageList, scaleToFit, UPRIGHT } from "../../workbench/report/paging";
import { outsideCaption } from "../dynamic-gates";

const COLUMNS = 5;
const [LEAST_ROWS, MOST_ROWS] = [4, 8];

const sheetsOf = remembered((model: Model) => {
  const tops = [...Object.values(model.trees).map(({ top }) => top), ...looseGates(model)];
  // Long descriptions make tall boxes, and fewer rows of those fit.
  for (let rows = MOST_ROWS; ; rows -= 2) {
    const sheets = paginate(model, tops, { columns: COLUMNS, rows });
    const legible = sheets.every(({ layout }) => scaleToFit({ ...layout.bounds, width: 0 }, UPRIGHT) >= LEGIBLE);
    if (legible || rows <= LEAST_ROWS) return sheets;
  }
});

/** A longer name would make the tag wider than its box. */
const LONGEST_GROUP_NAME = 12;

function ccfTag(model: Model, id: string): string | undefined {
  const group = groupOf(model, id);
  if (!group) return undefined;
  const letters = [...printable(group.name)];
  const name = letters.length > LONGEST_GROUP_NAME ? [...letters.slice(0, LONGEST_GROUP_NAME - 1), "…"] : letters;
  return `CCF: ${name.join("")}`;
}

export function faultTreeDiagrams(model: Model, values: Values): Diagram[] {
  const keyOf = (sheet: number | string | undefined) => `sheet ${sheet}`;
  const caption = valuesCaption(model, values);
  return sheetsOf(model).map(({ number, top, title, layout, from, look }) => {
    const tree = model.trees[treeIndex(model.trees).get(top) ?? ""];
    return {
      key: keyOf(number),
      title: tree && tree.name !== title ? `${tree.name}: ${title}` : title,
      bounds: layout.bounds,
      after: tree ? undefined : keyOf(from[0]),
      note: (pageOf) =>
        (from.length
          ? [`Transfers in from ${pageList(from.map(keyOf).map(pageOf))}`, outsideCaption(model, top), caption]
          : isConstraint(model.gates[top])
            ? ["It acts on these inputs in every tree"]
            : [outsideCaption(model, top), caption, tree?.description]
        )
          .filter(Boolean)
          .join(". "),
      draw: (pageOf) => (
        <LayoutPicture
          layout={layout}
          title={`Fault tree of ${title}`}
          values={values}
          look={(id, node) => {
            const own = look(node);
            return { ...own, tag: ccfTag(model, id), sheet: own.sheet && `p.${pageOf(keyOf(own.sheet))}` };
          }}
        />
      ),
    };
  });
}
