/** What the user is looking at. None of this is part of the model. */
import { batch, computed, signal } from "@preact/signals";
import { elementOf } from "../model/graph";
import type { Place } from "../model/places";
import { doc } from "./document";

/** `kind` names a view that a feature registers. A fault tree page is `{kind: "gate", id}`. */
export interface View {
  kind: string;
  id?: string;
}

export const viewKey = ({ kind, id }: View): string => (id ? `${kind}/${id}` : kind);

function viewInAddress(): View {
  const [kind = "", id] = location.hash.slice(1).split("/");
  return { kind, id };
}

export const view = signal(viewInAddress());
export const pageKey = computed(() => viewKey(view.value));
export const places = signal<Place[]>([]);

/** Ids of the selected gates and events, the latest last. */
export const selection = computed(() =>
  [...new Set(places.value.map((place) => place.id))].filter((id) => elementOf(doc.value, id)),
);

export function select(ids: string[]): void {
  places.value = ids.map((id) => ({ id }));
}

const lastGate = signal<string | undefined>(undefined);

/** The top of the fault tree page on show, or else of the last one: what is analysed by default. */
export const shownGate = computed(() => {
  const { gates, trees } = doc.value;
  const candidates = [
    view.value.kind === "gate" ? view.value.id : undefined,
    lastGate.value,
    Object.values(trees)[0]?.top,
  ];
  return candidates.find((id) => id && gates[id]);
});

function enter(next: View): void {
  batch(() => {
    if (view.value.kind === "gate") lastGate.value = view.value.id;
    view.value = next;
    places.value = [];
  });
}

/** Shows a view. The browser's Back button returns from it, unless it `replace`s the one before. */
export function openView(next: View, { replace = false } = {}): void {
  if (viewKey(next) === pageKey.value) return;
  history[replace ? "replaceState" : "pushState"](null, "", `#${viewKey(next)}`);
  enter(next);
}

addEventListener("popstate", () => enter(viewInAddress()));

/** The open tab of the bottom panel; null when the panel is shut. */
export const bottomTab = signal<string | null>(null);

/** The events of the selected cut set. Their paths to the top are lit too. */
export const litEvents = signal<ReadonlySet<string> | null>(null);
/** The gate in hand, in a step-by-step working. */
export const litGate = signal<string | null>(null);
/** Events drawn faint, such as those neutral to a cause. */
export const greyedEvents = signal<ReadonlySet<string> | null>(null);
/** Colours events by a share of 0..1. The label names the measure in the legend. */
export const heat = signal<{ label: string; shares: ReadonlyMap<string, number> } | null>(null);

/** Events taken to have failed (true) or to work (false). Null when what-if is off. */
export const whatIf = signal<ReadonlyMap<string, boolean> | null>(null);

/** The id of the case that diagrams and analyses are under. */
export const caseId = signal<string | null>(null);

/** Null is the base, which is also what shows once that case is deleted. */
export const shownCase = computed(() => {
  const id = caseId.value ?? "";
  const chosen = doc.value.cases[id];
  return chosen ? { id, ...chosen } : null;
});

/** The case that the view's values are of. Tables of data are where the base is edited, so only diagrams have one. */
export const diagramCase = computed(() => {
  const { kind, id = "" } = view.value;
  return kind === "gate" || doc.value.event_trees[id] ? shownCase.value : null;
});
