import { computed } from "@preact/signals";
import { doc } from "../../../store/document";
import { live } from "../../../store/live";
import { isOfShownCase, isStale, jobOf } from "../../../workbench/analyses/analyses";
import { isAsDrawn } from "../../../workbench/analyses/options-text";
import { treeValues } from "../values";
import { treeId } from "./selection";

/** The analysis of the sequences, if it is of the model as it now is. */
export const currentSequences = computed(() => {
  const done = jobOf("sequences").done.value;
  return done && !isStale(done) && isOfShownCase(done) && isAsDrawn({ ...done.options, case: null })
    ? done.result
    : null;
});

/** The values of the event tree on show. None outlives an edit. */
export const shownValues = computed(() => treeValues(doc.value, treeId.value, live.value, currentSequences.value));
