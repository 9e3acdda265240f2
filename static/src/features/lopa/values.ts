import { computed } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { live, wantedGates, wantsLopa } from "../../store/live";
import { isStale, jobOf } from "../../workbench/analyses/analyses";
import { isAsDrawn } from "../../workbench/analyses/options-text";

/** The live sheet, or for a model that is too large for that, an up-to-date analysis. None outlives an edit. */
export const shownLopa = computed(() => {
  const done = jobOf("lopa").done.value;
  const analysed = done && !isStale(done) && isAsDrawn(done.options) ? done.result : null;
  return (live.value?.out_of_budget && analysed) || (live.value?.lopa ?? null);
});

/** Keeps `shownLopa` up to date while the component is on show. */
export function useLiveLopa(): void {
  useLayoutEffect(() => {
    wantedGates.value = [];
    wantsLopa.value = true;
    return () => {
      wantsLopa.value = false;
    };
  }, []);
}
