/** What is said of each kind of analysis. It needs no open model, so the report uses it too. */
import type { Gate, Model } from "../../model/types";
import type { Kind, Options } from "../results/types";

export type EditorKind = Exclude<Kind, "comparison">;

export const DEFAULTS = {
  algorithm: "auto",
  path: "auto",
  cutoff: null,
  max_order: null,
  mission_time: null,
  basis: null,
  period: null,
  flight_time: null,
  limit: 100,
  cut_sets: true,
  prime_implicants: false,
  flags_as_houses: false,
  ccf: true,
  substitutions: true,
  recovery: null,
  method: "direct",
  one_by_one: false,
  samples: 10_000,
  seed: 0,
  points: 101,
} as const satisfies Options;

export type Setting = keyof typeof DEFAULTS;

export const TIME_SETTINGS: Setting[] = ["mission_time", "basis", "period", "flight_time"];
export const MODEL_SETTINGS: Setting[] = [...TIME_SETTINGS, "ccf", "flags_as_houses", "substitutions"];
export const SOLVER_SETTINGS: Setting[] = [...MODEL_SETTINGS, "path", "cutoff", "max_order"];
export const LISTING_SETTINGS: Setting[] = ["limit", "cut_sets", "prime_implicants", "algorithm"];

export interface AnalysisEntry<K extends EditorKind = EditorKind> {
  kind: K;
  label: string;
  /** Its place in the Analyse menu and in the report. */
  order: number;
  /** Only these are offered and sent, so that an option set for one analysis never hides in another. */
  settings: Setting[];
  /** The kinds of view in which Analyse runs this one. */
  defaultIn?: string[];
  /** The kind of view that shows its result, where no tab does. */
  view?: string;
  /** What its own controls add to the request. */
  ownOptions?: () => Options;
  /** With no result open, Analyse runs this one for a gate that it suits. */
  suits?: (gate: Gate) => boolean;
  /** The user chooses no gate, sequence or end state for it. */
  noTarget?: boolean;
  /** Whether it is offered for this model. Left out, always. */
  shown?: (model: Model) => boolean;
}
