/** What the parts of an event tree are called, in its pictures and to a screen reader. */

import { isCollecting } from "../../model/event-tree-paths";
import { formatExpression } from "../../model/expressions";
import { nameOf } from "../../model/graph";
import type { Barrier, Branch, EndState, EventTree, Model } from "../../model/types";
import { formatValue } from "../../ui/format";
import type { Stretch } from "./layout";
import { figureText, type TreeValues } from "./values";

export const stateText = ({ state = "" }: Branch): string =>
  state === "success" ? "works" : state === "failure" ? "fails" : state;

/** A branch's state. It names its barrier if that is not the one at the head of its column. */
export function answerText(tree: EventTree, { branch, barrier, column }: Stretch): string {
  const isMisplaced = barrier && tree.barriers?.[column] !== barrier;
  return isMisplaced ? `${barrier.name} ${stateText(branch)}` : stateText(branch);
}

/** What an imported branch collects in place of its barrier's own success or failure. */
export function collectedText(model: Model, { conditions, factors }: Branch): string {
  const formulas = (conditions ?? []).map(({ element, negated }) => (negated ? "not " : "") + nameOf(model, element));
  return [...formulas, ...(factors ?? []).map((factor) => formatExpression(model, factor))].join(" × ");
}

export const housesText = (model: Model, { houses = {} }: Branch): string =>
  Object.entries(houses)
    .map(([id, state]) => `${nameOf(model, id)} = ${state}`)
    .join(", ");

/** "Shutdown fails, Relief works". */
export function routeText(stretch: Stretch): string {
  const steps = [];
  for (let step: Stretch | undefined = stretch; step?.barrier; step = step.parent) {
    steps.unshift(`${step.barrier.name} ${stateText(step.branch)}`);
  }
  return steps.join(", ");
}

/** Where a part's figure comes from, and the figure. */
export interface Source {
  link: string;
  value: string;
  /** `link` names a gate or event. */
  linked?: boolean;
  unfinished?: boolean;
}

export function barrierSource(model: Model, barrier: Barrier, answers: Branch[], values?: TreeValues): Source {
  // The barrier's own figure would then enter no sequence.
  if (answers.length > 0 && answers.every(isCollecting)) return { link: "set by branch", value: "" };
  const { gate, probability } = barrier;
  const known = typeof probability === "number" ? probability : values?.barriers.get(barrier.id);
  const value = known === undefined ? "" : formatValue(known);
  if (gate) return { link: nameOf(model, gate), value, linked: true };
  if (probability == null) return { link: "not linked", value: "", unfinished: true };
  return { link: typeof probability === "number" ? "" : formatExpression(model, probability), value };
}

export function initiatorSource(model: Model, { initiator }: EventTree, values?: TreeValues): Source {
  if (!initiator) return { link: "by transfer", value: "" };
  const { centre, frequency } = initiator;
  const figure = typeof frequency === "number" ? { value: frequency, measure: "frequency" } : values?.centre;
  if (centre) return { link: nameOf(model, centre), value: figureText(figure), linked: true };
  return frequency == null ? { link: "taken to exist", value: "" } : { link: "", value: figureText(figure) };
}

export type SeverityTone = "success" | "warning" | "danger";

/** Harmless, the worst half of this model's scale, or between. */
export function severityTone(model: Model, state: EndState | undefined): SeverityTone | undefined {
  if (state?.severity == null) return undefined;
  const worst = Object.values(model.end_states).reduce((most, { severity }) => Math.max(most, severity ?? 0), 0);
  return state.severity === 0 ? "success" : state.severity > worst / 2 ? "danger" : "warning";
}

export const severityText = (severity: number): string =>
  Number.isInteger(severity) && severity < 1e5
    ? String(severity)
    : formatValue(severity).replace(/(\.\d*?[1-9])0+$/, "$1");
