/** The figures on an event tree or a bow-tie, from live values or from a stored analysis. */
import type { Received } from "../api/types";
import type { Model } from "../model/types";
import { formatMeasured } from "../ui/format";
import { sequencesFrom } from "./paths";

export interface Figure {
  value: number;
  measure?: string;
  /** Left out, exact. */
  method?: string;
  conditional?: number | null;
}

export interface TreeValues {
  centre?: Figure | null;
  /** Each barrier's own probability of failing, by id. */
  barriers: Map<string, number>;
  /** By `sequenceKey`. */
  sequences: Map<string, Figure>;
  /** Gates and events, by id. */
  elements: Map<string, Figure>;
}

export const sequenceKey = (tree: string, sequence: string): string => `${tree}/${sequence}`;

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
    elements: new Map(Object.entries({ ...live?.gates, ...live?.events })),
  };
}

/** The sum over sequences that exclude each other; nothing unless each of them is known. */
export function total(figures: (Figure | undefined)[]): Figure | undefined {
  const known = figures.filter((figure) => figure !== undefined);
  if (!known.length || known.length < figures.length) return undefined;
  return {
    value: known.reduce((sum, { value }) => sum + value, 0),
    measure: known[0]?.measure,
    method: known.find(isEstimate)?.method,
  };
}

export const isEstimate = ({ method = "exact" }: Figure): boolean => method !== "exact";

export const figureText = (figure: Figure | null | undefined): string =>
  figure ? `${isEstimate(figure) ? "≈ " : ""}${formatMeasured(figure)}` : "";

/** Whether an analysis took the model as it is drawn, so that its values may stand on the diagram. */
export const isAsDrawn = ({ mission_time, ccf, substitutions }: Received<"Options">): boolean =>
  mission_time === null && ccf && substitutions;
