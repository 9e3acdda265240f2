/** The options that this user has set for this model. They are kept in the browser. */

import { signal } from "@preact/signals";
import { modelId } from "../../store/document";
import type { Options } from "../results/types";
import { type AnalysisEntry, DEFAULTS, type Setting } from "./kinds";

type Settings = Required<Pick<Options, Setting>>;

const storageKey = `treefall:options:${modelId}`;

export const settings = signal<Settings>({ ...DEFAULTS, ...JSON.parse(localStorage.getItem(storageKey) ?? "{}") });

/** The method that the working is shown for. It is apart from `algorithm`, which a large tree needs left alone. */
export const workingAlgorithm = signal<"mocus" | "micsup">("mocus");

export function changeSettings(part: Partial<Settings>): void {
  settings.value = { ...settings.value, ...part };
  localStorage.setItem(storageKey, JSON.stringify(settings.value));
}

/** The options of one kind of analysis that are not at their defaults. */
export function optionsFor(analysis: AnalysisEntry): Options {
  const changed = analysis.settings.filter((key) => settings.value[key] !== DEFAULTS[key]);
  return Object.fromEntries(changed.map((key) => [key, settings.value[key]]));
}
