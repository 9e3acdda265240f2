/** What a feature can add to the editor. docs/browser.md has an example. */

import type { ComponentType, VNode } from "preact";
import type { Mark } from "../drawing/fault-tree/marks";
import type { Collection, Model } from "../model/types";
import type { View } from "../store/view";
import type { MenuChoice } from "../ui/overlays/menu";
import type { Action } from "./actions/action";
import type { AnalysisEntry } from "./analyses/kinds";

export interface Feature {
  /** Where its entries stand among those of other features, the lowest first. */
  order: number;
  /** By `view.kind`, which is also the start of the address's fragment. */
  views?: Record<string, ViewEntry>;
  /** The view that a model opens in, if this feature has a better one than the first tree. */
  firstView?: (model: Model) => View | undefined;
  /** Where a problem or a search result leads, for all but gates, events and fault trees. */
  homes?: Partial<Record<Collection, (id: string) => View>>;
  /** Titled lists in the sidebar. */
  sidebarSections?: Block[];
  /** Rows of the sidebar's "Model" section. */
  sidebarLinks?: LinkBlock[];
  /** At the foot of the sidebar, as the minimap is. */
  sidebarPanels?: Block[];
  /** In the bar over a fault tree, where it says what the values are. */
  diagramNotes?: Block[];
  /** Each is offered in the Analyse menu, the palette and the options. */
  analyses?: AnalysisEntry[];
  /** Of the bottom panel. An analysis opens the tab whose id is its kind. */
  tabs?: TabEntry[];
  /** Those of the group "Export" also appear in the Export menu. */
  actions?: Action[];
  /** Of the inspector, given the id of the one selected gate or event. */
  inspectorSections?: ElementBlock[];
  /** Of an event tree's inspector, given the tree's id, or `TREE/PART` for a barrier or a sequence. */
  eventTreeSections?: ElementBlock[];
  /** Of the model's settings, under the mission time. The Settings dialog has them all, shown or not. */
  modelFields?: Block[];
  /** Of the inspector, given the ids of several selected gates and events. */
  selectionSections?: (Pick<Entry, "order"> & { Component: ComponentType<{ ids: string[] }> })[];
  /** Under the value in the Cut sets tab. */
  valueNotes?: Block[];
  /** In the header, before Export. */
  headerItems?: Block[];
  /** Badges, each with the id of its gate or event, its `TREE/PART`, or `#` and the page key of its sidebar row. */
  marks?: () => [key: string, mark: Mark][];
  /** Runs once, when the model has loaded. */
  start?: () => void;
}

export interface Entry {
  /** In place of its feature's. */
  order?: number;
  /** Left out, always. It is asked again whenever the model, or a signal that it reads, changes. */
  shown?: (model: Model) => boolean;
}

export interface Block extends Entry {
  Component: ComponentType;
}

export interface LinkBlock extends Block {
  /** While the link is not `shown`, this stands for it in the sidebar's "More" menu. */
  offer?: MenuChoice;
}

export interface ElementBlock extends Pick<Entry, "order"> {
  Component: ComponentType<{ id: string }>;
  shown?: (model: Model, id: string) => boolean;
}

export interface ViewEntry {
  /** Fills the middle of the window. It is mounted afresh for each id. */
  Main: ComponentType<{ id: string }>;
  /** Fills the right-hand panel. Left out, there is no such panel. */
  Inspector?: ComponentType<{ id: string }>;
  /** The collection that `id` must be in; when that element is deleted, the editor leaves the view. */
  of?: Collection;
  /** What Export saves as SVG or PNG: a `<Picture>` and the file's name. */
  picture?: (id: string) => { name: string; picture: VNode };
}

/** Results are grouped by the question that they answer. */
export type Question = "how-likely" | "why" | "what-if";

/** A tab that is not `shown` still appears while it is open, and once its analysis has been run. */
export interface TabEntry extends Entry {
  /** Left out, it stands apart at the end, as Problems does. */
  question?: Question;
  id: string;
  label: string;
  Panel: ComponentType;
  /** Follows the label, as a count does. */
  Badge?: ComponentType;
  /** The analysis that it shows, where that is not its id. */
  analysis?: AnalysisEntry["kind"];
}
