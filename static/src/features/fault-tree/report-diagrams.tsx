import { type Values, valuesCaption } from "../../drawing/fault-tree/figures";
import { paginate } from "../../drawing/fault-tree/sheets";
import { LayoutPicture } from "../../drawing/fault-tree/tree-picture";
import { looseGates, remembered, treeIndex } from "../../model/graph";
import type { Model } from "../../model/types";
import { type Diagram, LEGIBLE, pageList, scaleToFit, UPRIGHT } from "../../workbench/report/paging";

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
        [caption, from.length ? `Transfers in from ${pageList(from.map(keyOf).map(pageOf))}` : tree?.description]
          .filter(Boolean)
          .join(". "),
      draw: (pageOf) => (
        <LayoutPicture
          layout={layout}
          title={`Fault tree of ${title}`}
          values={values}
          look={(id) => {
            const own = look(id);
            return { ...own, sheet: own.sheet && `p.${pageOf(keyOf(own.sheet))}` };
          }}
        />
      ),
    };
  });
}
