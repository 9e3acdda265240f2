import { Badge } from "../../../ui/feedback";
import { formatCount, plural } from "../../../ui/format";
import { toneOfVerdict } from "../../../ui/verdict";
import { sectionsOf } from "../../../workbench/report/feature";
import { Sheet } from "../../../workbench/report/sheet";
import type { Source } from "../../../workbench/report/source";
import { Findings } from "../findings";
import { driverSentences, targetSentence, valueSentence } from "./sentences";
import { type Top, topsOf } from "./tops";

export const SUMMARY = { title: "Summary", anchor: "summary" };

/** The limit on tops with no target. One that has a target is never left out. */
const MOST_TOPS = 6;

function Account({ top }: { top: Top }) {
  const { title, verdict, warnings } = top;
  return (
    <section>
      <h3>
        <bdi>{title}</bdi>
      </h3>
      <p>
        {verdict &&
          verdict.met !== null && [
            <Badge key="verdict" tone={toneOfVerdict(verdict)}>
              {verdict.met ? "Target met" : "Target missed"}
            </Badge>,
            " ",
          ]}
        {valueSentence(top)} {targetSentence(top)} {warnings > 0 && `Its analysis has ${plural(warnings, "warning")}.`}
      </p>
      <ul class="drivers">
        {driverSentences(top).map((sentence) => (
          <li key={sentence}>{sentence}</li>
        ))}
      </ul>
    </section>
  );
}

export function Summary({ source }: { source: Source }) {
  const tops = topsOf(source);
  const told = tops.slice(0, tops.filter(({ target }) => target).length + MOST_TOPS);
  return (
    <Sheet id={SUMMARY.anchor} title={SUMMARY.title} class="summary">
      {!tops.length && <p>This report has no top event or end state with a result.</p>}
      {told.map((top) => (
        <Account key={top.title} top={top} />
      ))}
      {told.length < tops.length && (
        <p class="muted">
          Other tops and end states, none with a target, are not summed up here:{" "}
          {formatCount(tops.length - told.length)}.
        </p>
      )}
      <Findings source={source} />
      {sectionsOf((feature) => feature.summarySections, source.model).map(({ Component }) => (
        <Component source={source} />
      ))}
    </Sheet>
  );
}
