/** The figures on an event tree or a bow-tie, from live values or from a stored analysis. */

import type { Received } from "../api/types";
import { descendants } from "../model/graph";
import type { Branch, EventTree, Model } from "../model/types";
import { hasNoEstimate, NO_ESTIMATE } from "../results/estimate";
import { formatMeasured } from "../ui/format";
import { barrierTops, isPlain, pathsOf, sequencesFrom, treesFrom, walk } from "./paths";

export interface Figure {
  value: number;
  measure?: string;
  /** Left out, exact. */
  method?: string;
  complete?: boolean;
  conditional?: number | null;
}

export interface TreeValues {
  centre?: Figure | null;
  /** Each barrier's own probability of failing, by id. */
  barriers: Map<string, number>;
  /** By `sequenceKey`. */
  sequences: Map<string, Figure>;
  /** No two sequences can happen together. */
  exclusive: boolean;
  /** Gates and events, by id. */
  elements: Map<string, Figure>;
}

export const sequenceKey = (tree: string, sequence: string): string => `${tree}/${sequence}`;

/** Imported conditions may overlap, and so may a barrier's two answers if they set a house event under it. */
function forksExclude(model: Model, tree: EventTree): boolean {
  return [...walk(tree.root)].every(([fork]) => {
    const paths = pathsOf(fork);
    if (paths.length < 2) return true;
    if (!paths.every(isPlain)) {
      const share = ({ factors = [] }: Branch) =>
        factors.length ? factors.reduce<number>((product, factor) => product * Number(factor), 1) : NaN;
      return paths.reduce((sum, path) => sum + share(path), 0) <= 1 + 1e-9;
    }
    const houses = paths.flatMap((path) => Object.keys(path.houses ?? {}));
    const under = houses.length ? descendants(model, barrierTops(tree, fork.barrier ?? "")) : new Set();
    return new Set(paths.map(({ state }) => state)).size === paths.length && !houses.some((id) => under.has(id));
  });
}

/** `result` fills in what did not fit the live budget, so it must be of this very model. */
export function treeValues(
  model: Model,
  id: string,
  live?: Received<"LiveAnswer"> | null,
  result?: Received<"SequencesResult"> | null,
): TreeValues {
  const inTree = (row: { event_tree: string }) => row.event_tree === model.event_trees[id]?.name;
  const sequences = new Map<string, Figure>();
  const all = sequencesFrom(model, id);
  for (const [tree, sequence] of all) {
    const rows = result?.sequences.filter((row) => inTree(row) && row.name === sequence.name) ?? [];
    const namesakes = all.filter(([, other]) => other.name === sequence.name);
    if (rows[0] && rows.length === 1 && namesakes.length === 1) sequences.set(sequenceKey(tree, sequence.id), rows[0]);
  }
  for (const row of live?.sequences ?? []) sequences.set(sequenceKey(row.event_tree, row.sequence), row);
  return {
    centre: live?.centre ?? result?.centres.find(inTree),
    barriers: new Map(Object.entries(live?.barriers ?? {})),
    sequences,
    exclusive: treesFrom(model, id).every((key) => forksExclude(model, model.event_trees[key] ?? { name: "" })),
    elements: new Map(Object.entries({ ...live?.gates, ...live?.events })),
  };
}

/** The value of several sequences together, by `sequenceKey`; nothing unless each is known and they can be summed. */
export function total(values: TreeValues | undefined, keys: string[]): Figure | undefined {
  const known = keys.flatMap((key) => values?.sequences.get(key) ?? []);
  if (!known.length || known.length < keys.length || (known.length > 1 && !values?.exclusive)) return undefined;
  return {
    value: known.reduce((sum, { value }) => sum + value, 0),
    measure: known.find(({ value }) => value)?.measure ?? known[0]?.measure,
    method: known.find(isEstimate)?.method,
    complete: !known.some(hasNoEstimate),
  };
}

export const isEstimate = ({ method = "exact" }: Figure): boolean => method !== "exact";

export const figureText = (figure: Figure | null | undefined): string =>
  figure && hasNoEstimate(figure)
    ? NO_ESTIMATE
    : figure
      ? `${isEstimate(figure) ? "≈ " : ""}${formatMeasured(figure)}`
      : "";

/** Whether an analysis took the model as it is drawn, so that its values may stand on the diagram. */
export const isAsDrawn = ({ mission_time, ccf, substitutions }: Received<"Options">): boolean =>
  mission_time === null && ccf && substitutions;
