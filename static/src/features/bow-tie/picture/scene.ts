/** Everything that a bow-tie is drawn from. Nothing in this folder needs the editor's store. */
import type { Received } from "../../../api/types";
import type { Line } from "../../../model/bow-ties";
import type { Model } from "../../../model/types";
import { formatValue, HOURS_PER_YEAR } from "../../../ui/format";
import type { Figure, WingScene } from "../../event-tree";
import type { Facet, Filter } from "../facets";

export type Finding = Received<"Finding">;
export type Judged = Received<"Consequence">;

export interface Scene extends WingScene {
  live?: Received<"LiveAnswer"> | null;
  /** An up-to-date analysis, for what did not fit the live budget. */
  result?: Received<"SequencesResult"> | null;
  judged?: Judged[];
  findings?: Finding[];
  colourBy?: Facet | null;
  filter?: Filter | null;
  /** The user has folded the degradation factors away. */
  folded?: boolean;
  /** Written under the picture, where it has room to wrap. */
  description?: string;
  /** Where to find what is folded out of the event tree, as a sentence. */
  foldedTo?: string;
  /** Leaves room for what is not there yet. */
  editable?: boolean;
}

export function subjectFigure({ model, id, live, result, values }: Scene, line: Line): Figure | undefined {
  const { name, initiator } = model.event_trees[id] ?? {};
  if (line.side === "consequence") {
    const state = model.end_states[line.subject]?.name;
    return (
      live?.sequences.find((row) => row.event_tree === id && row.sequence === line.id) ??
      result?.sequences.find((row) => row.event_tree === name && row.name === state)
    );
  }
  const figure: (Figure & { failure_frequency?: number | null }) | undefined = values?.elements.get(line.subject);
  const perHour = initiator?.measure === "frequency" ? figure?.failure_frequency : null;
  return typeof perHour === "number" ? { value: perHour * HOURS_PER_YEAR, measure: "frequency" } : figure;
}

export const barrierFigure = (model: Model, { values }: Pick<Scene, "values">, id: string): Figure | undefined =>
  values?.elements.get(model.barriers[id]?.gate ?? "");

/** How a frequency stands against the tolerable one, in a few words. Empty if it cannot be judged. */
export function gapText({
  rrf,
  required_pfd,
  required_sil,
  redesign,
}: Pick<Judged, "rrf" | "required_pfd" | "required_sil" | "redesign">): string {
  if (rrf === null) return "";
  if (required_pfd === null) return "Tolerable";
  return redesign ? "Redesign" : required_sil ? `Needs SIL ${required_sil}` : `Needs RRF ${formatValue(rrf)}`;
}
