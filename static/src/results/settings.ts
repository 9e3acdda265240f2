/** The options that this user has set for this model. They are kept in the browser. */
import { signal } from "@preact/signals";
import { modelId } from "../store/document";
import type { Kind, Options } from "./types";

export type EditorKind = Exclude<Kind, "comparison">;

export const DEFAULTS = {
  algorithm: "auto",
  path: "auto",
  cutoff: null,
  max_order: null,
  mission_time: null,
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
type Settings = Required<Pick<Options, Setting>>;

const MODEL: Setting[] = ["mission_time", "ccf", "flags_as_houses", "substitutions"];
const SOLVER: Setting[] = [...MODEL, "path", "cutoff", "max_order"];
const LISTING: Setting[] = ["limit", "cut_sets", "prime_implicants", "algorithm"];

/** Only these are offered and sent, so that an option set for one analysis never hides in another. */
export const APPLIES: Record<EditorKind, Setting[]> = {
  "cut-sets": [...SOLVER, ...LISTING],
  "common-cause": ["mission_time", "substitutions", "limit"],
  sequences: [...SOLVER, ...LISTING],
  recovery: [...SOLVER, "recovery", "method", "one_by_one"],
  working: MODEL,
  mission: [...SOLVER, "points"],
  uncertainty: [...SOLVER, "samples", "seed"],
};

const storageKey = `treefall:options:${modelId}`;

export const settings = signal<Settings>({ ...DEFAULTS, ...JSON.parse(localStorage.getItem(storageKey) ?? "{}") });

/** The method that the working is shown for. It is apart from `algorithm`, which a large tree needs left alone. */
export const workingAlgorithm = signal<"mocus" | "micsup">("mocus");

export function changeSettings(part: Partial<Settings>): void {
  settings.value = { ...settings.value, ...part };
  localStorage.setItem(storageKey, JSON.stringify(settings.value));
}

/** The options of one kind of analysis that are not at their defaults. */
export function optionsFor(kind: EditorKind): Options {
  const changed = APPLIES[kind].filter((key) => settings.value[key] !== DEFAULTS[key]);
  return Object.fromEntries(changed.map((key) => [key, settings.value[key]]));
}
