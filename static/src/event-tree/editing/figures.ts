import { computed } from "@preact/signals";
import { analyses, isStale } from "../../results/analyses";
import { doc } from "../../store/document";
import { live } from "../../store/live";
import { isAsDrawn, treeValues } from "../values";
import { treeId } from "./selection";

/** The values of the event tree on show. None outlives an edit. */
export const shownValues = computed(() => {
  const done = analyses.sequences.done.value;
  const result = done && !isStale(done) && isAsDrawn(done.options) ? done.result : null;
  return treeValues(doc.value, treeId.value, live.value, result);
});
