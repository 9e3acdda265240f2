/** The options of a stored analysis, in words. */

import { formatExact } from "../../ui/format";
import { BASES } from "../../ui/meaning";
import type { AnalysisSummary } from "../results/types";

type Chosen = AnalysisSummary["options"];

const given = (texts: (string | false | null)[]): string[] => texts.filter((text): text is string => !!text);

/** The options that make a value differ from that of the model as it is drawn. They must be shown beside the value. */
export const departures = ({
  case: under,
  mission_time: hours,
  basis,
  period,
  flight_time: flight,
  ccf,
  substitutions,
}: Chosen): string[] =>
  given([
    under !== null && `case ${under}`,
    hours !== null && `mission time ${formatExact(hours)} hours`,
    basis && `basis: ${BASES[basis].toLowerCase()}`,
    !!period && `period ${formatExact(period)} hours`,
    !!flight && `flight time ${formatExact(flight)} hours`,
    !ccf && "CCF groups off",
    !substitutions && "rules off",
  ]);

/** The options that bear on the figures and are not at their defaults. */
export function optionsText(options: Chosen): string {
  const { algorithm, path, cutoff, max_order: order, recovery, initiators } = options;
  return given([
    algorithm !== "auto" && `algorithm ${algorithm.toUpperCase()}`,
    path !== "auto" && `the ${path} path`,
    cutoff !== null && (cutoff ? `cut-off ${formatExact(cutoff)}` : "no cut-off"),
    order !== null && `order at most ${order}`,
    ...departures(options),
    options.flags_as_houses && "events of probability 0 or 1 as house events",
    recovery && `recovery events ${recovery}`,
    initiators && "chosen cut set initiators only",
  ]).join(", ");
}

/** Whether an analysis took the model as it is drawn, so that its values may stand on the diagram. */
export const isAsDrawn = (options: Chosen): boolean => !departures(options).length;
