/** Which gates are collapsed on each page. It is this browser's own choice, and is remembered. */
import { signal } from "@preact/signals";
import { type GateForm, gatesThatFit } from "../../drawing/fault-tree/layout";
import { descendants, treeIndex } from "../../model/graph";
import { doc, modelId } from "../../store/document";

export interface Folds {
  /** Whether gates are open, but for the exceptions. */
  open: boolean;
  except: ReadonlySet<string>;
}

/** A tree of more elements than this opens collapsed. */
const SMALL_TREE = 45;

/** About what fits between the panels at three quarters of life size. */
const readable = () => ({
  columns: Math.max(5, Math.floor((innerWidth - 520) / 125)),
  rows: Math.max(4, Math.floor(innerHeight / 135)),
});

const pages = new Map<string, Folds>();
const version = signal(0);
const storageKey = (top: string) => `treefall:folds:${modelId}:${top}`;

function defaultFolds(top: string): Folds {
  const model = doc.peek();
  if (descendants(model, [top]).size <= SMALL_TREE) return { open: true, except: new Set() };
  const trees = treeIndex(model.trees);
  return { open: false, except: gatesThatFit(model, top, readable(), (id) => !trees.has(id)) };
}

function firstFolds(top: string): Folds {
  const stored = JSON.parse(localStorage.getItem(storageKey(top)) ?? "null");
  return stored ? { open: stored.open, except: new Set(stored.except) } : defaultFolds(top);
}

function foldsOf(top: string): Folds {
  version.value;
  const folds = pages.get(top) ?? firstFolds(top);
  pages.set(top, folds);
  return folds;
}

export function setFolds(top: string, folds: Folds): void {
  pages.set(top, folds);
  version.value++;
  localStorage.removeItem(storageKey(top));
  // The browser's storage is small, and unsent edits need it more.
  if (folds.except.size > 2000) return;
  try {
    localStorage.setItem(storageKey(top), JSON.stringify({ ...folds, except: [...folds.except] }));
  } catch {
    // It is full. The page will open with its usual folds.
  }
}

/** Folds a page as if it were opened for the first time. */
export const forgetFolds = (top: string): void => setFolds(top, defaultFolds(top));

export function setOpen(top: string, gates: Iterable<string>, open: boolean): void {
  const folds = foldsOf(top);
  const except = new Set(folds.except);
  for (const id of gates) except[open === folds.open ? "delete" : "add"](id);
  if (except.size !== folds.except.size) setFolds(top, { ...folds, except });
}

/** How each gate is drawn on a page. The top of another fault tree is a transfer to that tree. */
export function formsOn(top: string): (id: string) => GateForm {
  const [{ open, except }, { gates, trees }] = [foldsOf(top), doc.value];
  const tops = treeIndex(trees);
  return (id) => {
    if (tops.has(id)) return "transfer";
    return open !== except.has(id) || !gates[id]?.inputs?.length ? "open" : "collapsed";
  };
}
