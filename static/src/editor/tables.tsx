/** What the editor is made of. A new view, tab, panel or action is one more line here. */
import type { ComponentType } from "preact";
import type { Action } from "../actions/action";
import { FaultTreeView, faultTreePicture } from "../diagram/fault-tree-view";
import { EventsView } from "../grid/events-view";
import { ElementInspector } from "../inspector/element-inspector";
import type { Collection } from "../model/types";
import { CommentsSection } from "../team/comments/section";
import { Sharing, startTeamwork, TEAM_ACTIONS, TEAM_VIEWS, TeamLinks, YourAccount } from "../team/entries";
import type { Home, TabEntry, ViewEntry } from "./slots";

/** By `view.kind`. */
export const VIEWS: Record<string, ViewEntry> = {
  gate: { Main: FaultTreeView, Inspector: ElementInspector, of: "gates", picture: faultTreePicture },
  events: { Main: EventsView, Inspector: ElementInspector },
  ...TEAM_VIEWS,
};

/** Where a problem or a search result leads, for all but gates, events and fault trees. */
export const HOMES: Partial<Record<Collection, Home>> = {
};

/** Sections of the sidebar, below the fault trees. */
export const SIDEBAR_SECTIONS: ComponentType[] = [
];

/** Links in the sidebar's "Model" section, below the events. */
export const SIDEBAR_LINKS: ComponentType[] = [
  TeamLinks,
];

/** Tabs of the bottom panel, before Problems. */
export const TABS: TabEntry[] = [
];

/** Blocks of the inspector, given the id of the one selected gate or event. Each may render nothing. */
export const INSPECTOR_SECTIONS: ComponentType<{ id: string }>[] = [
  CommentsSection,
];

/** The header's right-hand side, on either side of the Export menu. */
export const HEADER_BEFORE_EXPORT: ComponentType[] = [
  Sharing,
];
export const HEADER_AFTER_EXPORT: ComponentType[] = [
  YourAccount,
];

/** Actions of the group "Export" also appear in the Export menu. */
export const ACTIONS: Action[] = [
  ...TEAM_ACTIONS,
];

/** Run once, when the model has loaded. */
export const ON_OPEN: (() => void)[] = [
  startTeamwork,
];
