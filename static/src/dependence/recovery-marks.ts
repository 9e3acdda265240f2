/** Which events are recovery events: those marked singly, and those whose names match a pattern. */
import { computed } from "@preact/signals";
import { doc } from "../store/document";
import { globMatcher } from "./glob";
import { canFail } from "./list-fields";

// Apart from the document, so that an edit to a gate matches nothing again.
const events = computed(() => doc.value.events);
const patterns = computed(() => doc.value.recovery_patterns);

export function eventsMatching(pattern: string): string[] {
  const matches = globMatcher(pattern);
  return Object.entries(events.value).flatMap(([id, event]) => (canFail(event) && matches(event.name) ? id : []));
}

/** For each event that a pattern marks, that pattern. */
export const markedByPattern = computed(
  () =>
    new Map((patterns.value ?? []).flatMap((pattern) => eventsMatching(pattern).map((id) => [id, pattern] as const))),
);

export const markedSingly = computed(() => Object.keys(events.value).filter((id) => events.value[id]?.recovery));

export const recoveryCount = computed(() => new Set([...markedSingly.value, ...markedByPattern.value.keys()]).size);

export const isRecovery = (id: string): boolean =>
  Boolean(doc.value.events[id]?.recovery) || markedByPattern.value.has(id);
