/** Which events are recovery events: those marked singly, and those whose names match a pattern. */
import { computed } from "@preact/signals";
import { globMatcher } from "../../../model/name-patterns";
import { doc } from "../../../store/document";
import { canFail } from "../../../workbench/views/list-fields";

// Signals of their own, so that an edit to a gate does not match the patterns again.
const events = computed(() => doc.value.events);
const patterns = computed(() => doc.value.recovery_patterns);

const passing = (matches: (name: string) => boolean): string[] =>
  Object.entries(events.value).flatMap(([id, event]) => (canFail(event) && matches(event.name) ? id : []));

export const eventsMatching = (pattern: string): string[] => passing(globMatcher(pattern));

/** Each remembers its answers, since thousands of names are matched again after every edit to an event. */
const matchers = computed(() =>
  (patterns.value ?? []).map((pattern) => {
    const [matches, answers] = [globMatcher(pattern), new Map<string, boolean>()];
    return {
      pattern,
      matches: (name: string) => answers.get(name) ?? answers.set(name, matches(name)).get(name) === true,
    };
  }),
);

/** For each event that a pattern marks, that pattern. */
export const markedByPattern = computed(
  () => new Map(matchers.value.flatMap(({ pattern, matches }) => passing(matches).map((id) => [id, pattern] as const))),
);

export const markedSingly = computed(() => Object.keys(events.value).filter((id) => events.value[id]?.recovery));

export const recoveryCount = computed(() => new Set([...markedSingly.value, ...markedByPattern.value.keys()]).size);

export const isRecovery = (id: string): boolean =>
  Boolean(doc.value.events[id]?.recovery) || markedByPattern.value.has(id);
