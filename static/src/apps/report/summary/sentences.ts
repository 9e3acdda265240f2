/** A top's value, its target and what drives it, for a reader who stops at the summary. */
import { firstFew, formatMeasured, formatPercent, plural, tidy } from "../../../ui/format";
import { meaningOf } from "../../../ui/meaning";
import { limitText, measureOfTarget, outcomeText } from "../../../ui/verdict";
import { hasNoEstimate, isEstimate } from "../../../workbench/results/estimate";
import { rankedBy } from "../../../workbench/results/importance-table";
import { intervalText } from "../../../workbench/results/interval";
import type { Top } from "./tops";

const MOST_EVENTS = 3;
const AND = new Intl.ListFormat("en-GB");

const percent = (share: number) => formatPercent(Math.min(1, tidy(share)));

export function valueSentence({ figure, time }: Top): string {
  if (!figure) return "This report has no value for it.";
  if (hasNoEstimate(figure)) return "No cut set was kept, so there is no estimate of its value.";
  const interval = intervalText(figure);
  const how = interval ? `sampled, with a 95% interval of ${interval}` : isEstimate(figure) ? "an estimate" : "exact";
  return `${meaningOf(figure.measure, time)}: ${formatMeasured(figure)}, ${how}.`;
}

export function targetSentence({ target, verdict, figure }: Top): string {
  if (!target) return target === null ? "It has no target." : "";
  const stated = `Its target, ${target.label ? `${target.label}: ` : ""}${limitText(target)},`;
  if (!verdict) return `${stated} is not judged in this report.`;
  if (verdict.met === null) return `${stated} cannot be judged: ${verdict.reason}.`;
  // A target can be on the failure frequency, which is another figure than the value.
  const judged = verdict.value !== null && formatMeasured({ value: verdict.value, measure: measureOfTarget(target) });
  const other = judged && (!figure || (verdict.value !== figure.value && judged !== formatMeasured(figure)));
  return `${stated} is ${outcomeText(verdict)}${other ? `, at ${judged}` : ""}.`;
}

export function driverSentences({ solution, describe, mainCause }: Top): string[] {
  if (!solution && mainCause) return [`The threat that brings it about most often is “${mainCause}”.`];
  if (!solution || solution.count === null)
    return ["Its cut sets are not in this report, so it does not say what drives it."];
  if (solution.impossible) return ["It cannot occur."];
  const { cut_sets: sets, rare_event: total, complete, importance, single_points: alone } = solution;
  const introduced = new Set<string>();
  const words = (name: string) => {
    const description = !introduced.has(name) && describe?.(name);
    introduced.add(name);
    return description ? `${name} “${description}”` : name;
  };
  const way = sets[0]?.events.map(words).join(" together with ");
  const sum = complete ? "the sum of the cut sets" : "the sum of the cut sets that were kept";
  const [largest] = sets;
  const drivers = rankedBy(importance, "fussell_vesely")
    .slice(0, MOST_EVENTS)
    .flatMap(({ event, fussell_vesely: share }) => (share ? `${words(event)} (${percent(share)})` : []));
  return [
    largest?.events.length && total
      ? `The likeliest way to it is ${way}, at ${percent(largest.value / total)} of ${sum}.`
      : "",
    drivers.length > 1 ? `The events with the largest part in that sum are ${AND.format(drivers)}.` : "",
    alone.length
      ? `It has ${plural(alone.length, "single point of failure", "single points of failure")}: ${firstFew(alone.map(words), MOST_EVENTS)}.`
      : "",
  ].filter(Boolean);
}
