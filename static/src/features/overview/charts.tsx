import { BarChart } from "../../drawing/charts/bar-chart";
import { StackedBars } from "../../drawing/charts/stacked-bars";
import { quantityOf, useBasis } from "../../ui/meaning";
import type { Results } from "../../workbench/results/types";
import {
  type EndStateValue,
  initiatorLabel,
  largestFirst,
  MOST_BARS,
  stacksOfEndState,
  stacksOfTops,
} from "./contributions";
import type { Figure } from "./figure";

type Props = { result: Results["overview"] };

const estimated = (rows: readonly Figure[]) =>
  rows.some(({ method }) => method && method !== "exact") ? ", with estimates" : "";

const barOf = ({ name, value, measure }: Figure) => ({ label: name, value: value ?? 0, measure: measure ?? undefined });

export function EndStateChart({ result, state }: Props & { state: EndStateValue }) {
  const trees = largestFirst(state.event_trees);
  if (!trees.length) return null;
  const rows = result.sequences.filter((row) => row.end_state === state.name);
  const lacking = state.value === null ? ". It has no total, so this is not all of it" : "";
  const adds = !state.overlapping && !lacking && rows.every(({ value }) => value !== null);
  if (adds) {
    const title = `${state.name}, by initiating event and sequence${estimated(rows)}`;
    return <StackedBars title={title} {...stacksOfEndState(state, rows)} />;
  }
  const overlap = state.overlapping ? ". These can occur together, so they do not add up" : "";
  const alike = trees.filter(({ measure }) => measure === trees[0]?.measure).slice(0, MOST_BARS);
  const bars = alike.map((tree) => ({ ...barOf(tree), label: initiatorLabel(state, tree) }));
  return <BarChart title={`${state.name}, by initiating event${estimated(alike)}${lacking}${overlap}`} bars={bars} />;
}

/** Frequencies and probabilities never share an axis, so it draws the frequencies if there are any. */
export function TopsChart({ result: { tops } }: Props) {
  const basis = useBasis();
  const frequencies = largestFirst(tops.filter(({ measure }) => measure === "frequency"));
  const all = frequencies.length ? frequencies : largestFirst(tops);
  const drawn = all.slice(0, MOST_BARS);
  const largest = drawn.length < all.length ? `the ${drawn.length} largest` : "each top";
  const title = `${quantityOf(drawn[0]?.measure ?? undefined, basis)} of ${largest}`;
  if (frequencies.length)
    return <StackedBars title={`${title}, by initiating event${estimated(drawn)}`} {...stacksOfTops(tops)} />;
  return drawn.length > 1 ? <BarChart log title={title + estimated(drawn)} bars={drawn.map(barOf)} /> : null;
}
