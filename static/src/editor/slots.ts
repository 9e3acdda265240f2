/** The shapes of the entries in tables.tsx. */
import type { ComponentType, VNode } from "preact";
import type { Collection } from "../model/types";
import type { View } from "../store/view";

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

export interface TabEntry {
  id: string;
  label: string;
  Panel: ComponentType;
  /** Shown after the label, such as a count. */
  Badge?: ComponentType;
  shown?: () => boolean;
}

/** The view in which an element of some collection is edited. */
export type Home = (id: string) => View;
