/** What an edit does to the meaning of the model's figures. Each function says so in a sentence, if it applies. */
import { firstFew } from "../../ui/format";
import { equal } from "../changes";
import type { Draft } from "../draft";
import { valuesOf } from "../failure-models";
import { hasTestedEvents, isTested } from "../time";

/** A tested event misleads at one instant, so the first one makes the values averages, unless a basis was chosen. */
export function adoptAverage(draft: Draft): string | undefined {
  if (draft.base.basis || hasTestedEvents(draft.base)) return undefined;
  if (!draft.touched("events").some((id) => isTested(draft.get("events", id) ?? { name: "" }))) return undefined;
  const chosen = draft.changes().find(({ collection }) => collection === "model")?.after?.basis;
  if (chosen && chosen !== "average") return undefined;
  draft.patchModel({ basis: "average" });
  return "Values are now averages over time, since a tested event’s probability rises and falls between its tests.";
}

/** An event that becomes an initiating one keeps its number, which is then per year, and the other way round. */
export function changedMeanings(draft: Draft): string | undefined {
  const moved = (from: string, to: string) =>
    draft.touched("events").flatMap((id) => {
      const [before, after] = [draft.base.events[id], draft.get("events", id)];
      const figure = valuesOf(before?.failure)[from];
      return after && figure != null && before?.type !== after.type && equal(figure, valuesOf(after.failure)[to])
        ? after.name
        : [];
    });
  const [perYear, plain] = [moved("probability", "frequency"), moved("frequency", "probability")];
  if (perYear.length) return `The figure of ${firstFew(perYear, 3)} is now a frequency per year, not a probability.`;
  return plain.length
    ? `The figure of ${firstFew(plain, 3)} is now a probability, not a frequency per year.`
    : undefined;
}
