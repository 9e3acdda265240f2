/** The bow-tie on show: how it is looked at, what is selected, and what is being typed. */
import { batch, computed, signal } from "@preact/signals";
import { applyChanges } from "../../../model/changes";
import { Draft, Refusal } from "../../../model/draft";
import { doc, readOnly } from "../../../store/document";
import { findings, live } from "../../../store/live";
import { litEvents, openView, view } from "../../../store/view";
import { BOW_TIE, currentSequences, type Detail, litOutcome, shownValues, treeId } from "../../event-tree";
import type { Facet, Filter } from "../facets";
import { type Card, type Kind, layOut } from "../picture/layout";
import type { Scene } from "../picture/scene";

export const colourBy = signal<Facet | null>(null);
export const filter = signal<Filter | null>(null);
export const folded = signal(false);
export const detail = signal<Detail>("summary");
export const showsFindings = signal(true);

/** A part that is not in the model until it has a name. `make` adds it, and returns its card's key. */
export interface Addition {
  field: "new";
  kind: Kind;
  noun: string;
  make: (draft: Draft, name: string, existing?: string) => string;
}

export const typing = signal<Addition | { field: "name" | "number" } | null>(null);

/** The model as it will be with the part that is being typed, so that the picture makes room for it. */
const preview = computed(() => {
  if (typing.value?.field !== "new") return null;
  const draft = new Draft(doc.value);
  try {
    const key = typing.value.make(draft, "…");
    return { key, model: applyChanges(doc.value, draft.changes()) };
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
});

/** As it is exported. */
export const scene = computed(
  (): Scene => ({
    model: doc.value,
    id: treeId.value,
    values: shownValues.value,
    live: live.value,
    result: currentSequences.value,
    judged: live.value?.lopa?.consequences,
    findings: showsFindings.value ? findings.value : undefined,
    litEvents: litEvents.value,
    litOutcome: litOutcome.value,
    colourBy: colourBy.value,
    filter: filter.value,
    folded: folded.value,
    detail: detail.value === "summary" ? "whole" : detail.value,
  }),
);

export const editedScene = computed(
  (): Scene => ({
    ...scene.value,
    model: preview.value?.model ?? doc.value,
    editable: !readOnly.value,
    detail: detail.value,
    foldedTo: detail.value === "summary" ? "They are drawn in an export, or if you choose so under View." : undefined,
  }),
);

export const layout = computed(() => layOut(editedScene.value));

const picked = signal({ tree: "", key: "top" });

/** One card is always selected. When it goes, that is the card that it was under, or else the top event. */
export const selected = computed((): Card => {
  const { cards } = layout.value;
  const key = preview.value?.key ?? (picked.value.tree === treeId.value ? picked.value.key : "top");
  const holders = cards.filter((card) => `${key}/`.startsWith(`${card.key}/`));
  return (holders.at(-1) ?? cards.find(({ kind }) => kind === "top")) as Card;
});

export function pick(key: string, field: "name" | "number" | null = null): void {
  batch(() => {
    picked.value = { tree: treeId.value, key };
    typing.value = field && !readOnly.value ? { field } : null;
  });
}

export function openBowTie(id: string, key = "top", field: "name" | null = null): void {
  batch(() => {
    openView({ kind: BOW_TIE, id });
    pick(key, field);
  });
}

/** What comments and presence know a card by. */
export const partOf = ({ kind, id, barrier }: Card): string => (kind === "factor" ? `${barrier}/${id}` : id);

export const selectedInBowTie = computed(() =>
  view.value.kind === BOW_TIE && typing.value?.field !== "new" ? partOf(selected.value) : undefined,
);
