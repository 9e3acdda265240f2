/** What the overview's charts stack. Only what truly adds is stacked. */
import type { Received } from "../../api/types";
import { plural } from "../../ui/format";

export type EndStateValue = Received<"EndStateValue">;
type SequenceValue = Received<"SequenceValue">;
type TopValue = Received<"TopValue">;

export interface Stacks {
  parts: string[];
  bars: { label: string; values: number[]; measure?: string }[];
}

export const MOST_BARS = 10;
/** With one more for the rest, each has a colour of its own. */
const MOST_PARTS = 5;

const sum = (values: (number | null)[]) => values.reduce<number>((total, value) => total + (value ?? 0), 0);

export const largestFirst = <Row extends { value: number | null }>(rows: readonly Row[]): Row[] =>
  rows.filter(({ value }) => value).sort((a, b) => (b.value ?? 0) - (a.value ?? 0));

function withoutEmptyParts({ parts, bars }: Stacks): Stacks {
  const used = (_: unknown, part: number) => bars.some(({ values }) => values[part]);
  return { parts: parts.filter(used), bars: bars.map((bar) => ({ ...bar, values: bar.values.filter(used) })) };
}

/** Several event trees can name their initiating events alike. */
export function initiatorLabel(state: EndStateValue, { name, initiating_event }: EndStateValue["event_trees"][number]) {
  const namesakes = state.event_trees.filter((other) => other.initiating_event === initiating_event);
  return namesakes.length > 1 ? `${initiating_event} (${name})` : initiating_event;
}

/** A bar for each initiating event, divided among the end state's largest sequences. */
export function stacksOfEndState(state: EndStateValue, all: readonly SequenceValue[]): Stacks {
  const trees = largestFirst(state.event_trees);
  const known = new Set(trees.map(({ name }) => name));
  const sequences = largestFirst(all.filter((row) => row.end_state === state.name && known.has(row.event_tree)));
  const [named, others] = [sequences.slice(0, MOST_PARTS), sequences.slice(MOST_PARTS)];
  const bar = (label: string, members: typeof trees) => {
    const names = new Set(members.map(({ name }) => name));
    const own = (row: SequenceValue) => (names.has(row.event_tree) ? (row.value ?? 0) : 0);
    return { label, values: [...named.map(own), sum(others.map(own))], measure: members[0]?.measure ?? undefined };
  };
  const rest = trees.slice(MOST_BARS);
  return withoutEmptyParts({
    parts: [
      ...named.map(({ name, event_tree }) => `${trees.length > 1 ? `${event_tree}: sequence` : "Sequence"} ${name}`),
      plural(others.length, "other sequence"),
    ],
    bars: [
      ...trees.slice(0, MOST_BARS).map((tree) => bar(initiatorLabel(state, tree), [tree])),
      ...(rest.length ? [bar(plural(rest.length, "other"), rest)] : []),
    ],
  });
}

/** A bar for each of the largest tops that are frequencies, divided among their initiating events. */
export function stacksOfTops(all: readonly TopValue[]): Stacks {
  const tops = largestFirst(all.filter(({ measure }) => measure === "frequency")).slice(0, MOST_BARS);
  const shares = largestFirst(tops.flatMap((top) => top.initiating_events));
  const named = [...new Set(shares.map(({ name }) => name))].slice(0, MOST_PARTS);
  const bars = tops.map(({ name, value, initiating_events: own }) => {
    const of = (wanted: (initiator: string) => boolean) => sum(own.map((it) => (wanted(it.name) ? it.value : 0)));
    const rest = own.length ? of((initiator) => !named.includes(initiator)) : (value ?? 0);
    return { label: name, values: [...named.map((one) => of((other) => other === one)), rest], measure: "frequency" };
  });
  const undivided = tops.some((top) => !top.initiating_events.length);
  return withoutEmptyParts({ parts: [...named, undivided ? "Others, or not divided" : "Others"], bars });
}
