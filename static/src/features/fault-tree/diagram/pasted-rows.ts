/**
 * Rows of text pasted into the diagram. Each is an existing name, or a description with an optional name before it and
 * an optional probability after it.
 */

import { type Draft, Refusal } from "../../../model/draft";
import { FIGURE_RANGES, keepsAnotherFigure, setFigure } from "../../../model/edits/elements";
import { idOf } from "../../../model/names";
import { numberFault } from "../../../ui/fields";
import { parseNumber } from "../../../ui/format";
import type { Headings } from "../../../workbench/tables/headings";

function readRow(row: string[], number: number): { first: string; second?: string; probability: number | null } {
  // Empty cells count, or a rate from further along the row would pass for a probability.
  if (row.findLastIndex(Boolean) - row.findIndex(Boolean) > 2) {
    throw new Refusal(
      `Row ${number} has more cells than a name, a description and a probability, so nothing was pasted. The event grid takes more.`,
    );
  }
  const cells = row.filter(Boolean);
  const hasFigure = cells.length === 3 || (cells.length === 2 && parseNumber(cells[1] ?? "") !== null);
  const figure = (hasFigure && cells.pop()) || "";
  const fault = numberFault(figure, FIGURE_RANGES.probability);
  if (fault) throw new Refusal(`Row ${number}, probability “${figure.slice(0, 40)}”: ${fault} Nothing was pasted.`);
  return { first: cells[0] ?? "", second: cells[1], probability: parseNumber(figure) };
}

/** The index of the first row under any headings, which must be those that rows are read by. */
function firstRow(headings: Headings | null): number {
  if (!headings) return 0;
  if (headings.hasUnits || !/^(name|id)(,description)?(,probability|,value)?$/.test(headings.meanings.join())) {
    throw new Refusal(
      `Row ${headings.row + 1} has headings other than Name, Description and Probability in that order, so nothing was pasted. The event grid takes more.`,
    );
  }
  return headings.row + 1;
}

/** Returns each row's element, and the names of those reused whose figure is not their row's. */
export function addRows(
  draft: Draft,
  block: string[][],
  headings: Headings | null,
): { ids: string[]; unchanged: string[] } {
  const start = firstRow(headings);
  const rows = block.flatMap((cells, at) => (at >= start && cells.some(Boolean) ? readRow(cells, at + 1) : []));
  const [named, made] = [new Set(rows.map((row) => row.first)), new Map<string, string>()];
  const unchanged: string[] = [];
  // A name that is made up must not be one that a later row gives to another event.
  const madeUpName = () => {
    let name = draft.freshName("B");
    while (named.has(name)) name = draft.freshName("B");
    return name;
  };
  const ids = rows.map(({ first, second, probability }) => {
    const known = idOf(draft.base, first) ?? made.get(first);
    if (known) {
      if (keepsAnotherFigure(draft.get("events", known), probability)) unchanged.push(first);
      return known;
    }
    const name = second === undefined ? madeUpName() : first;
    const id = draft.add("events", { name, description: second ?? first });
    setFigure(draft, id, "probability", probability);
    made.set(name, id);
    return id;
  });
  return { ids, unchanged };
}
