/** What an edit in the grid takes away that its cells do not show. */

import type { Draft } from "../../model/draft";
import { parameterIn, splitUnit } from "../../model/expressions";
import { valuesOf } from "../../model/failure-models";
import type { Expression, Failure, Model } from "../../model/types";
import { firstFew } from "../../ui/format";

const MODELS: Record<Failure["model"], string> = {
  probability: "fixed probability",
  frequency: "fixed frequency",
  rate: "constant rate",
  repairable: "rate and repair time",
  tested: "rate and test interval",
  weibull: "Weibull model",
};

/** The parameters, distributions and formulas that a figure is made of, in words. */
function makings(model: Model, expression: Expression | undefined): string[] {
  const { core } = splitUnit(expression);
  if (typeof core !== "object") return [];
  if (!("operation" in core)) {
    const parameter = model.parameters[parameterIn(core) ?? ""];
    return parameter ? [`link to the parameter ${parameter.name}`] : makings(model, core);
  }
  const own = core.operation.endsWith("-deviate") ? core.operation.replace("-deviate", " distribution") : "formula";
  return [own, ...(core.arguments ?? []).flatMap((part) => makings(model, part))];
}

function lost(model: Model, before: Failure, after: Failure | null | undefined): string[] {
  const all = (failure: typeof after) =>
    Object.values(valuesOf(failure)).flatMap((value) => makings(model, value ?? undefined));
  const kept = all(after);
  const parts = all(before).filter((part) => !kept.includes(part));
  // A rate that gains a test interval has lost nothing.
  const keptAll = Object.keys(before).every((key) => key in (after ?? {}));
  return [...new Set(before.model === after?.model || keptAll ? parts : [MODELS[before.model], ...parts])];
}

/** "Replaced the Weibull model of SEAL.", or nothing. */
export function replacedBy(draft: Draft): string {
  const losers = new Map<string, string[]>();
  for (const id of draft.touched("events")) {
    const [before, after] = [draft.base.events[id], draft.get("events", id)];
    if (!before?.failure) continue;
    for (const part of lost(draft.base, before.failure, after?.failure))
      losers.get(part)?.push(before.name) ?? losers.set(part, [before.name]);
  }
  const losses = [...losers].map(([part, names]) => `the ${part} of ${firstFew(names, 3)}`);
  const more = losses.length > 4 ? `; and ${losses.length - 4} more` : "";
  return losses.length ? `Replaced ${losses.slice(0, 4).join("; ")}${more}.` : "";
}
