import { elementOf } from "../../model/graph";
import { idOf } from "../../model/names";
import { formatCount } from "../../ui/format";
import { printing, type ReportFeature } from "../../workbench/report/feature";
import { resultsAsDrawn } from "../../workbench/report/results";
import { liveValues, type Source } from "../../workbench/report/source";
import { hasTargets, TARGETS } from "./analyses";
import { type JudgedGate, LongestInterval, TargetsTable } from "./figures";

const MOST_IN_SUMMARY = 12;

/** Every target is listed, whether or not the analysis has been run. Those that are missed come first. */
function judgedGates(source: Source): JudgedGate[] {
  const verdicts = new Map(Object.entries(liveValues.value.get("")?.verdicts ?? {}));
  const analysed = resultsAsDrawn(source).flatMap(({ result }) => (result.kind === "targets" ? result.targets : []));
  const unknown = {
    value: null,
    met: null,
    margin: null,
    reason: "the gate is unfinished, or large enough to need the Targets analysis",
  };
  const rows = Object.entries(source.model.gates).flatMap(([id, { name, target }]) =>
    target
      ? ({
          gate: name,
          ...(analysed.find((row) => row.gate === name) ?? verdicts.get(id) ?? { ...unknown, target }),
        } as JudgedGate)
      : [],
  );
  const rank = ({ met }: JudgedGate) => [false, null, true].indexOf(met);
  return rows.sort((a, b) => rank(a) - rank(b));
}

function TargetsSummary({ source }: { source: Source }) {
  const [rows, { model }] = [judgedGates(source), source];
  const met = rows.filter((row) => row.met).length;
  return (
    <section>
      <h3>
        Targets: {formatCount(met)} of {formatCount(rows.length)} met
      </h3>
      <TargetsTable
        rows={rows.slice(0, MOST_IN_SUMMARY)}
        describe={(name) => elementOf(model, idOf(model, name) ?? "")?.description}
      />
      {rows.length > MOST_IN_SUMMARY && (
        <p class="muted">
          These are the first {MOST_IN_SUMMARY}, with any that are missed first. The Targets analysis lists them all.
        </p>
      )}
    </section>
  );
}

export const targetsReport: ReportFeature = {
  order: 20,
  summarySections: [{ Component: TargetsSummary, shown: hasTargets }],
  conventions: (model) => [
    hasTargets(model) &&
      "A target is met by a value below its limit. “Met by 4×” means that the value is a quarter of the limit.",
  ],
  results: [
    printing(TARGETS, {
      print: ({ result }, { describe }) => (
        <>
          <TargetsTable rows={result.targets} describe={describe} />
          {result.targets.map((row) => (
            <LongestInterval key={row.gate} row={row} />
          ))}
        </>
      ),
    }),
  ],
};
