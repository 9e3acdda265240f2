/** The far right of a bow-tie: a card for each end state, and for each sequence that has none. */
import type { Rect } from "../../../drawing/canvas/viewport";
import { eventTreeOf, sequencesAfter } from "../../../model/event-tree-paths";
import type { EndState, Sequence } from "../../../model/types";
import type { Stretch } from "../layout";
import { endsIn, type Outcome } from "../lighting";
import { figureText, total } from "../values";
import { severityText, severityTone } from "../wording";
import { CARD, Card, type CardText, heightFor, type Scene } from "./card";

export const OUTCOME_WIDTH = 184;

export interface OutcomeCard {
  outcome: Outcome;
  state?: EndState;
  sequences: Set<Sequence>;
  rows: Set<Stretch>;
  rect: Rect;
}

const meanRow = ({ rows }: OutcomeCard) => [...rows].reduce((sum, { row }) => sum + row, 0) / rows.size;

const textOf = ({ values }: Scene, { outcome, state, sequences }: OutcomeCard): CardText => ({
  title: outcome.name,
  note: state?.severity == null ? "" : `Severity ${severityText(state.severity)}`,
  figure: figureText(total(values, [...sequences])),
});

/** Stacks the cards at `x`, evenly about y = 0. */
export function layOutOutcomes(scene: Scene, rows: Stretch[], x: number, room: number): OutcomeCard[] {
  const { model, id } = scene;
  const rect = { x, y: 0, width: OUTCOME_WIDTH, height: CARD.height };
  const found = new Map<string, OutcomeCard>();
  for (const row of rows) {
    for (const sequence of sequencesAfter(model, eventTreeOf(model, id), row.branch)) {
      const state = model.end_states[sequence.end_state ?? ""];
      const { name } = state ?? sequence;
      const outcome: Outcome = state ? { kind: "end-state", name } : { kind: "sequence", name, tree: id };
      const key = `${outcome.kind}:${name}`;
      const card = found.get(key) ?? { outcome, state, sequences: new Set(), rows: new Set(), rect };
      card.sequences.add(sequence);
      card.rows.add(row);
      found.set(key, card);
    }
  }
  const cards = [...found.values()].sort((a, b) => meanRow(a) - meanRow(b));
  const heights = cards.map((card) => heightFor(scene, textOf(scene, card), OUTCOME_WIDTH));
  const filled = heights.reduce((sum, height) => sum + height, 0);
  const gap = Math.max(CARD.gap, (room - filled) / cards.length);
  let y = -(filled + gap * (cards.length - 1)) / 2;
  return cards.map((card, at) => {
    const placed = { ...rect, y, height: heights[at] ?? CARD.height };
    y += placed.height + gap;
    return { ...card, rect: placed };
  });
}

export const isLit = ({ model, litOutcome }: Scene, card: OutcomeCard): boolean =>
  Boolean(litOutcome && [...card.sequences].some((sequence) => endsIn(model, sequence, litOutcome)));

export function OutcomeCards({ scene, cards }: { scene: Scene; cards: OutcomeCard[] }) {
  return cards.map((card) => {
    const { outcome, state } = card;
    const lit = isLit(scene, card);
    return (
      <Card
        key={card.rect.y}
        rect={card.rect}
        {...textOf(scene, card)}
        tone={severityTone(scene.model, state) ?? (lit ? "accent" : undefined)}
        lit={lit}
        control={scene.control?.({ kind: "outcome", outcome })}
      />
    );
  });
}
