/** The far right of a bow-tie: a card for each end state, and for each sequence that has none. */
import type { Rect } from "../../../drawing/canvas/viewport";
import { eventTreeOf, sequencesAfter } from "../../../model/event-tree-paths";
import type { EndState, Sequence } from "../../../model/types";
import { plural } from "../../../ui/format";
import type { Stretch } from "../layout";
import { endsIn, type Outcome } from "../lighting";
import { type Figure, figureText, total } from "../values";
import { severityText, severityTone } from "../wording";
import { CARD, Card, type Scene } from "./card";

export const OUTCOME_WIDTH = 184;
const MAX_OUTCOMES = 9;

export interface OutcomeCard {
  /** Left out on the card that stands for those there was no room for. */
  outcome?: Outcome;
  title: string;
  state?: EndState;
  sequences: Set<Sequence>;
  rows: Set<Stretch>;
  figure?: Figure;
  rect: Rect;
}

const meanRow = ({ rows }: OutcomeCard) => [...rows].reduce((sum, { row }) => sum + row, 0) / rows.size;

/** Stacks the cards at `x`, evenly about y = 0. Where they are too many, the worst and the likeliest are kept. */
export function layOutOutcomes({ model, id, values }: Scene, rows: Stretch[], x: number, room: number): OutcomeCard[] {
  const rect = { x, y: 0, width: OUTCOME_WIDTH, height: CARD.height };
  const found = new Map<string, OutcomeCard>();
  for (const row of rows) {
    for (const sequence of sequencesAfter(model, eventTreeOf(model, id), row.branch)) {
      const state = model.end_states[sequence.end_state ?? ""];
      const { name } = state ?? sequence;
      const outcome: Outcome = state ? { kind: "end-state", name } : { kind: "sequence", name, tree: id };
      const key = `${outcome.kind}:${name}`;
      const card = found.get(key) ?? { outcome, title: name, state, sequences: new Set(), rows: new Set(), rect };
      card.sequences.add(sequence);
      card.rows.add(row);
      found.set(key, card);
    }
  }
  const valued = (card: OutcomeCard): OutcomeCard => ({
    ...card,
    figure: total(values, [...card.sequences]),
  });
  let cards = [...found.values()].map(valued).sort((a, b) => meanRow(a) - meanRow(b));
  if (cards.length > MAX_OUTCOMES) {
    cards.sort(
      (a, b) => (b.state?.severity ?? 0) - (a.state?.severity ?? 0) || (b.figure?.value ?? 0) - (a.figure?.value ?? 0),
    );
    const rest = cards.slice(MAX_OUTCOMES - 1);
    const others = valued({
      title: `and ${plural(rest.length, "more outcome")}`,
      sequences: new Set(rest.flatMap((card) => [...card.sequences])),
      rows: new Set(rest.flatMap((card) => [...card.rows])),
      rect,
    });
    cards = [...cards.slice(0, MAX_OUTCOMES - 1), others];
  }
  const step = Math.max(CARD.height + CARD.gap, room / cards.length);
  return cards.map((card, at) => ({
    ...card,
    rect: { ...rect, y: (at - (cards.length - 1) / 2) * step - CARD.height / 2 },
  }));
}

export const isLit = ({ model, litOutcome }: Scene, card: OutcomeCard): boolean =>
  Boolean(litOutcome && [...card.sequences].some((sequence) => endsIn(model, sequence, litOutcome)));

export function OutcomeCards({ scene, cards }: { scene: Scene; cards: OutcomeCard[] }) {
  return cards.map((card) => {
    const { outcome, state, title } = card;
    const lit = isLit(scene, card);
    return (
      <Card
        key={card.rect.y}
        rect={card.rect}
        title={title}
        note={state?.severity == null ? "" : `Severity ${severityText(state.severity)}`}
        figure={figureText(card.figure)}
        tone={severityTone(scene.model, state) ?? (lit ? "accent" : undefined)}
        lit={lit}
        control={outcome && scene.control?.({ kind: "outcome", outcome })}
      />
    );
  });
}
