/** From a result, which has names, to the diagram, which has ids. */
import { batch, computed } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { descendants } from "../../model/graph";
import { idOf } from "../../model/names";
import { doc } from "../../store/document";
import { greyedEvents, litEvents, litGate, openView, view } from "../../store/view";
import { toast } from "../../ui/overlays/toast";
import { pageTop, pathToPage, reveal } from "../navigation/fault-tree-page";
import { setOpen } from "../navigation/folds";
import { describeEvent } from "../results/event-descriptions";
import type { EventLinks, Options } from "../results/types";
import { analysisKinds, jobOf } from "./analyses";
import { chooseTarget, target } from "./target";

/** The members that each event of an expanded CCF group stands for. */
const ccfMembers = computed(
  () => new Map(analysisKinds().flatMap((kind) => Object.entries(jobOf(kind).done.value?.result.ccf_events ?? {}))),
);

export function idsOf(names: readonly string[]): string[] {
  return names.flatMap((name) => ccfMembers.value.get(name) ?? name).flatMap((name) => idOf(doc.value, name) ?? []);
}

const describe = (name: string) => describeEvent(doc.value, name, ccfMembers.value.get(name));

/** Looking around a result must not change what the next analysis is of. */
function keepingTarget(move: () => void): void {
  const before = target.value;
  move();
  if (before) chooseTarget(before);
}

export const eventLinks = {
  describe,
  onReveal: (name) => {
    const [id] = idsOf([name]);
    if (id) keepingTarget(() => reveal(id));
    else toast(`The model has no event named “${name}” now.`);
  },
} satisfies EventLinks;

/** Opens the analysed gate's page, unless the page on show has these elements, and unfolds the way to them. */
export function showPathsTo(ids: readonly string[], { top, sequence, end_state }: Options): void {
  const model = doc.value;
  const gate = sequence || end_state ? undefined : (idOf(model, top ?? "") ?? Object.values(model.trees)[0]?.top);
  const under = descendants(model, [pageTop.value]);
  const onShow = model.event_trees[view.value.id ?? ""] || (gate ? under.has(gate) : pageTop.value);
  batch(() => {
    if (!onShow && gate) keepingTarget(() => openView({ kind: "gate", id: gate }));
    for (const path of ids.map((id) => pathToPage(id)))
      if (path.at(-1) === pageTop.value) setOpen(pageTop.value, path.slice(1), true);
  });
}

export function lightEvents(names: readonly string[] | null | undefined, analysed: Options): void {
  const ids = idsOf(names ?? []);
  litEvents.value = ids.length ? new Set(ids) : null;
  // The diagram itself unfolds the way to lit events, for as long as they are lit.
  if (ids.length) showPathsTo([], analysed);
}

/** Puts the lights out when the component goes, or when what it shows does. */
export function useLightsOut(...shown: unknown[]): void {
  useLayoutEffect(
    () => () => {
      litEvents.value = litGate.value = greyedEvents.value = null;
    },
    shown,
  );
}
