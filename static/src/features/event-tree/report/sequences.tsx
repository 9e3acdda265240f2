import type { Model } from "../../../model/types";
import type { Finding, ReportFeature } from "../../../workbench/report/feature";
import { printing } from "../../../workbench/report/feature";
import type { Finished, Solution } from "../../../workbench/results/types";
import { SEQUENCES } from "../analyses";
import { PrintedSequences } from "../sequences/printed";

/** The end states from the worst down, and then the largest sequences that have none. */
function findings({ result, options }: Finished<"sequences">, model: Model): Finding[] {
  const finding = (name: string, solution: Solution) => ({ name, figure: solution, solution });
  // Other event trees may lead to the same end state, and their part is not in this value.
  const source =
    options.event_tree && Object.keys(model.event_trees).length > 1 ? `, from ${options.event_tree} alone` : "";
  const states = result.end_states.toSorted((a, b) => (b.severity ?? -1) - (a.severity ?? -1));
  const loose = result.sequences.filter((row) => row.end_state === null).sort((a, b) => b.value - a.value);
  return [
    ...states.map((row) => finding(`End state ${row.name}${source}`, row)),
    ...loose.map((row) => finding(`Sequence ${row.name} of ${row.event_tree}`, row)),
  ];
}

export const eventTreeReport: ReportFeature = {
  order: 40,
  results: [
    printing(SEQUENCES, {
      print: ({ result }, { describe }) => <PrintedSequences result={result} describe={describe} />,
      findings,
    }),
  ],
};
