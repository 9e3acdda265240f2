/** What can be done to the selected card. */
import { type Line, plainNumber } from "../../../model/bow-ties";
import type { Draft } from "../../../model/draft";
import { doc } from "../../../store/document";
import { edit } from "../../../store/edits";
import { toast } from "../../../ui/overlays/toast";
import { reveal } from "../../../workbench/navigation/fault-tree-page";
import { treeId } from "../../event-tree";
import * as barriers from "../edits/barriers";
import * as lines from "../edits/lines";
import { renameBarrier, renameSubject, renameTop } from "../edits/names";
import { type Card, keyOf } from "../picture/layout";
import { type Addition, folded, layout, pick, selected, typing } from "./state";

/** Makes one edit, and selects the card whose key it returns. */
export function change(label: string, work: (draft: Draft) => string | undefined): boolean {
  let key: string | undefined;
  const done = edit(label, (draft) => {
    key = work(draft);
  });
  if (done && key) pick(key);
  return done;
}

function begin(addition: Omit<Addition, "field">): void {
  typing.value = { field: "new", ...addition };
}

export const linesOn = (side: Line["side"]): Line[] =>
  layout.value.rows.flatMap(({ line }) => (line.side === side ? line : []));

const positionOf = (line: Line) => linesOn(line.side).findIndex(({ id }) => id === line.id);

/** It goes under the selected line, or last. */
export function addLine(side: Line["side"], last = false): void {
  const [tree, { line }] = [treeId.value, selected.value];
  const at = line?.side === side && !last ? positionOf(line) + 1 : undefined;
  begin({
    kind: side,
    noun: side,
    make: (draft, name, existing) =>
      keyOf(
        side === "threat"
          ? lines.addThreat(draft, tree, name, at, existing)
          : lines.addConsequence(draft, tree, name, at),
      ),
  });
}

export function addBarrierAt(line: Line, at: number, modifier = false): void {
  begin({
    kind: "barrier",
    noun: modifier ? "modifier" : "barrier",
    make: (draft, name) => {
      const id = barriers.barrierNamed(draft, name, modifier);
      return keyOf(lines.placeBarrier(draft, line, id, at), id);
    },
  });
}

function addControl({ kind, id, line, barrier = "", factor = id }: Card): void {
  if (!line) return;
  begin({
    kind: "control",
    noun: "control",
    make: (draft, name) => {
      const [control, { controls = [] }] = [
        barriers.barrierNamed(draft, name),
        barriers.factorIn(draft, barrier, factor),
      ];
      const at = kind === "control" ? controls.indexOf(id) + 1 : Infinity;
      barriers.changeFactor(draft, barrier, factor, { controls: controls.toSpliced(at, 0, control) });
      return keyOf(line, barrier, factor, control);
    },
  });
}

/** After the selected barrier, or last on the selected line. Under a degradation factor, it is a control. */
export function addBarrier(modifier = false): void {
  const card = selected.value;
  if (card.barrier && !modifier) addControl(card);
  else if (card.line)
    addBarrierAt(card.line, card.kind === "barrier" ? card.line.barriers.indexOf(card.id) + 1 : Infinity, modifier);
}

export function addFactor(): void {
  const { line, id, barrier = id } = selected.value;
  if (!line) return;
  folded.value = false;
  begin({
    kind: "factor",
    noun: "degradation factor",
    make: (draft, name) => keyOf(line, barrier, barriers.addFactor(draft, barrier, name)),
  });
}

export const rename = ({ kind, id, line, barrier = "" }: Card, name: string): boolean =>
  edit(`Rename a ${NOUNS[kind]}`, (draft) => {
    if (kind === "hazard") draft.patch("event_trees", id, { hazard: name });
    else if (kind === "top") renameTop(draft, id, name);
    else if (kind === "factor") barriers.changeFactor(draft, barrier, id, { name });
    else if (kind === "barrier" || kind === "control") renameBarrier(draft, id, name);
    else if (line) renameSubject(draft, line, name);
  });

export const NOUNS: Record<Card["kind"], string> = {
  hazard: "hazard",
  top: "top event",
  threat: "threat",
  consequence: "consequence",
  barrier: "barrier",
  factor: "degradation factor",
  control: "control",
};

/** The gate or event behind a card. */
export function logicOf({ kind, id }: Card): string | null | undefined {
  if (kind === "top") return doc.value.event_trees[id]?.initiator?.centre;
  return kind === "threat" ? id : kind === "barrier" ? doc.value.barriers[id]?.gate : undefined;
}

export interface NumberSlot {
  label: string;
  value: number | null;
  range: { min: number; max?: number };
  set: (value: number | null) => boolean;
}

/** The one number that can be typed on a card, unless a fault tree or a failure model gives it. */
export function numberOf(card: Pick<Card, "kind" | "id">): NumberSlot | undefined {
  const [{ kind, id }, model] = [card, doc.value];
  if (kind === "consequence") {
    const set = (tolerable: number | null) =>
      edit("Set a tolerable frequency", (draft) => draft.patch("end_states", id, { tolerable }));
    return {
      label: "Tolerable frequency per year",
      value: model.end_states[id]?.tolerable ?? null,
      range: { min: 1e-30 },
      set,
    };
  }
  const value = plainNumber(model, kind === "barrier" ? model.barriers[id]?.gate : id);
  if (value === undefined || (kind !== "threat" && kind !== "barrier")) return undefined;
  const set = (next: number | null) =>
    edit(`Give a ${kind} a number`, (draft) =>
      barriers.setNumber(draft, kind === "threat" ? id : barriers.failureOf(draft, id), next),
    );
  if (kind === "threat" && model.events[id]?.type === "initiating")
    return { label: "Frequency per year", value, range: { min: 0 }, set };
  const label = kind === "barrier" && !model.barriers[id]?.modifier ? "PFD" : "Probability";
  return { label, value, range: { min: 0, max: 1 }, set };
}

export function openFaultTree(card: Card): void {
  const logic = logicOf(card);
  if (logic) reveal(logic);
}

export function startFaultTree(card: Card): void {
  let top = "";
  const done = edit("Start a fault tree", (draft) => {
    const isBarrier = card.kind === "barrier";
    const event = isBarrier ? barriers.failureOf(draft, card.id) : card.id;
    const fails = isBarrier && !draft.get("barriers", card.id)?.modifier;
    top = barriers.startFaultTree(draft, event, card.label.slice(0, 450) + (fails ? " fails" : ""));
  });
  if (done) reveal(top);
}

export function remove(): void {
  const { kind, id, line, label, barrier = "", factor = "" } = selected.value;
  const done = change(`Remove a ${NOUNS[kind]}`, (draft) => {
    if (!line) return void draft.patch("event_trees", id, { hazard: "" });
    if (kind === "factor") barriers.changeFactor(draft, barrier, id, null);
    else if (kind === "control") {
      const controls = barriers.factorIn(draft, barrier, factor).controls?.filter((other) => other !== id);
      barriers.changeFactor(draft, barrier, factor, { controls });
    } else if (kind === "barrier") {
      lines.removeBarrier(draft, line, id);
      barriers.dropUnused(draft, [id]);
    } else {
      const others = linesOn(line.side).filter((other) => other.id !== line.id);
      const neighbour = others[positionOf(line)] ?? others.at(-1);
      lines.removeLine(draft, line);
      return neighbour && keyOf(neighbour);
    }
  });
  const isStillDrawn = layout.value.cards.some((card) => card.id === id);
  if (done && doc.value.barriers[id] && !isStillDrawn) toast(`“${label}” stays in the register of barriers.`);
}

export function dropBarrier({ id, line }: Card, to: Line, at: number, reuse: boolean): void {
  if (!line) return;
  change(reuse ? "Reuse a barrier" : "Move a barrier", (draft) =>
    keyOf(reuse ? lines.placeBarrier(draft, to, id, at) : lines.moveBarrier(draft, line, id, to, at), id),
  );
}

export const dropLine = (line: Line, to: number): boolean =>
  edit(`Move a ${line.side}`, (draft) => lines.moveLine(draft, line, to));

/** Moves the selected card by one place: a barrier along its line or to the next, and anything else up or down. */
export function nudge(dx: number, dy: number): void {
  const card = selected.value;
  const { kind, id, line, barrier = "", factor = "" } = card;
  if (!line) return;
  const moved = <T>(items: T[], from: number) =>
    items.toSpliced(from, 1).toSpliced(Math.max(0, from + dy), 0, items[from] as T);
  if (kind === "barrier") {
    const [at, to] = [line.barriers.indexOf(id), linesOn(line.side)[positionOf(line) + dy]];
    if (to) dropBarrier(card, to, Math.max(0, at + (dx > 0 ? 2 : dx)), false);
  } else if (kind === "control") {
    edit("Move a control", (draft) => {
      const { controls = [] } = barriers.factorIn(draft, barrier, factor);
      barriers.changeFactor(draft, barrier, factor, { controls: moved(controls, controls.indexOf(id)) });
    });
  } else if (kind === "factor") {
    edit("Move a degradation factor", (draft) => {
      const { degradations = [] } = barriers.barrierIn(draft, barrier);
      draft.patch("barriers", barrier, {
        degradations: moved(
          degradations,
          degradations.findIndex((each) => each.id === id),
        ),
      });
    });
  } else dropLine(line, positionOf(line) + dy);
}

/** Left and right follow the line, through the top event. Up and down go to the nearest card that way. */
export function step(dx: number, dy: number): void {
  const [from, { cards }] = [selected.value, layout.value];
  const middle = ({ rect }: Card) => ({ x: rect.x + rect.width / 2, y: rect.y + rect.height / 2 });
  const distance = (card: Card) => {
    const [x, y] = [middle(card).x - middle(from).x, middle(card).y - middle(from).y];
    if (dy) return y * dy > 1 && Math.abs(x) < 300 ? Math.abs(y) + 4 * Math.abs(x) : Infinity;
    if (x * dx < 20 || card.barrier || card.kind === "hazard") return Infinity;
    if (!from.line) return Math.abs(x) + Math.abs(y);
    return card.kind === "top" || card.line?.id === from.line.id ? Math.abs(x) : Infinity;
  };
  const nearest = cards.reduce((best, card) => (distance(card) < distance(best) ? card : best), from);
  pick(nearest.key);
}
