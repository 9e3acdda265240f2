/** What a feature can add to the report. The report has no open document: all comes from its `Source`. */

import type { ComponentChildren, ComponentType } from "preact";
import type { Model } from "../../model/types";
import type { TimeBasis } from "../../ui/meaning";
import type { AnalysisEntry, EditorKind } from "../analyses/kinds";
import { inOrder } from "../ordered";
import type { EventLinks, Finished, Solution } from "../results/types";
import type { Source } from "./source";

export interface ReportFeature {
  /** Where its entries stand among those of other features, the lowest first. */
  order: number;
  /** The kinds of result that it prints, each made by `printing`. Other kinds are left out of the report. */
  results?: PrintedKind[];
  /** In the summary, under the main results. */
  summarySections?: Section[];
  /** Labelled lines at the head of "Settings and conventions". */
  settings?: (model: Model) => ([string, string] | false)[];
  /** Sentences for the list of conventions. */
  conventions?: (model: Model) => (string | false)[];
  /** Words that its results use, with their meanings. */
  terms?: (model: Model) => ([string, string] | false)[];
  /** At the end of "Event data". Build them of `DataTable`. */
  dataTables?: { Component: ComponentType<{ model: Model; whole: boolean }> }[];
  /** Each starts a page after the results, and is listed in the contents. */
  sheets?: (Section & { title: string; anchor: string })[];
  /** Fetches what it needs. Until that is done, or if it fails, the report says that it is incomplete. */
  load?: (source: Source) => Promise<void>;
}

export interface Section {
  Component: ComponentType<{ source: Source }>;
  /** Left out, always. */
  shown?: (model: Model) => boolean;
}

export interface PrintedKind<K extends EditorKind = EditorKind> {
  analysis: AnalysisEntry<K>;
  /** The whole result as a still page. Its warnings and conventions are printed above it. */
  print(analysis: Finished<K>, context: { model: Model } & Pick<EventLinks, "describe">): ComponentChildren;
  /** Its rows among the summary's main results. */
  findings?(analysis: Finished<K>, model: Model): Finding[];
}

/** Ties the functions to the type of this analysis's result. */
export const printing = <K extends EditorKind>(
  analysis: AnalysisEntry<K>,
  how: Omit<PrintedKind<K>, "analysis">,
): PrintedKind => ({ analysis, ...how });

export interface Finding {
  name: string;
  figure: Pick<Solution, "value" | "method"> & Partial<Pick<Solution, "interval">> & { measure: string };
  /** What the figure is taken over, where that is not the basis of its result. */
  time?: TimeBasis;
  /** A mean has none. */
  solution?: Solution;
}

let registered: ReportFeature[] = [];

export function registerForReport(features: ReportFeature[]): void {
  registered = features.toSorted((a, b) => a.order - b.order);
}

export const reportFeatures = (): ReportFeature[] => registered;

export const sectionsOf = <S extends Section>(slot: (feature: ReportFeature) => S[] | undefined, model: Model): S[] =>
  inOrder(registered, slot).filter(({ shown }) => shown?.(model) ?? true);

export const printedKinds = (): PrintedKind[] =>
  registered.flatMap(({ results = [] }) => results).sort((a, b) => a.analysis.order - b.analysis.order);

export const printedKind = (kind: string): PrintedKind | undefined =>
  printedKinds().find(({ analysis }) => analysis.kind === kind);
