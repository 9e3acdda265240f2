/** The figures on an event tree or a bow-tie, from live values or from a stored analysis. */
import type { Received } from "../../api/types";
import {
  decidingHouses,
  eventTreeOf,
  isPlain,
  pathsOf,
  sequenceKey,
  sequencesFrom,
  treesFrom,
  walk,
} from "../../model/event-tree-paths";
import type { Branch, EventTree, Model, Sequence } from "../../model/types";
import { formatMeasured, type Notation } from "../../ui/format";
import { hasNoEstimate, isEstimate, NO_ESTIMATE } from "../../workbench/results/estimate";

export interface Figure {
  interval?: readonly number[] | null;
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
    const setsOwnHouse = paths.some((path) => decidingHouses(model, tree, path, fork.barrier).length);
    return new Set(paths.map(({ state }) => state)).size === paths.length && !setsOwnHouse;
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
  const solved = new Map(
    result?.sequences.filter(inTree).map((row) => [JSON.stringify([row.name, row.end_state]), row]),
  );
  const current = new Map(live?.sequences.map((row) => [`${row.event_tree}/${row.sequence}`, row]));
  for (const [tree, sequence] of sequencesFrom(model, id)) {
    const names = JSON.stringify([sequence.name, model.end_states[sequence.end_state ?? ""]?.name ?? null]);
    const figure = current.get(`${tree}/${sequence.id}`) ?? solved.get(names);
    if (figure) sequences.set(sequenceKey(sequence), figure);
  }
  return {
    centre: live?.centre ?? result?.centres.find(inTree),
    barriers: new Map(Object.entries(live?.barriers ?? {})),
    sequences,
    exclusive: treesFrom(model, id).every((key) => forksExclude(model, eventTreeOf(model, key))),
    elements: new Map(Object.entries({ ...live?.gates, ...live?.events })),
  };
}

/** The value of several sequences together; nothing unless each is known and they can be summed. */
export function total(values: TreeValues | undefined, sequences: Sequence[]): Figure | undefined {
  const keys = [...new Set(sequences.map(sequenceKey))];
  const known = keys.flatMap((key) => values?.sequences.get(key) ?? []);
  if (!known.length || known.length < keys.length || (known.length > 1 && !values?.exclusive)) return undefined;
  const [measure = known[0]?.measure, another] = new Set(known.filter(({ value }) => value).map((it) => it.measure));
  if (another) return undefined;
  return {
    value: known.reduce((sum, { value }) => sum + value, 0),
    measure,
    method: known.find(isEstimate)?.method,
    complete: !known.some(hasNoEstimate),
  };
}

export function figureText(figure: Figure | null | undefined, notation?: Notation): string {
  if (!figure) return "";
  return hasNoEstimate(figure) ? NO_ESTIMATE : `${isEstimate(figure) ? "≈ " : ""}${formatMeasured(figure, notation)}`;
}

/** A tree with no initiating event is valued as if it started the paths, without what leads to it. */
export const isValuedAlone = (model: Model, id: string): boolean => !eventTreeOf(model, id).initiator;
