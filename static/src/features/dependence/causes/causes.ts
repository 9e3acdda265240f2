/** Which events a common cause brings about (Kumamoto and Henley). */
import { computed, signal } from "@preact/signals";
import { remembered } from "../../../model/graph";
import { compareNames } from "../../../model/names";
import type { Cause, ModelEvent } from "../../../model/types";
import { doc } from "../../../store/document";

const CATEGORIES = [
  "Impact",
  "Vibration",
  "Pressure",
  "Grit",
  "Stress",
  "Temperature",
  "Loss of energy source",
  "Calibration",
  "Manufacturer",
  "Installation contractor",
  "Maintenance",
  "Operation",
  "Test",
  "Ageing",
];

export const COUPLINGS = ["Functional", "Common unit", "Proximity", "Human", "Cascade", "Management deficiency"];

/** By way of capitals, so that “Straße” is “STRASSE”, as it is to the analysis. */
const plain = (word: string) => word.trim().toUpperCase().toLowerCase();
export const hasWord = (words: readonly string[] | undefined, word: string): boolean =>
  !!words?.some((other) => plain(other) === plain(word));
export const withoutWord = (words: readonly string[], word: string): string[] =>
  words.filter((other) => plain(other) !== plain(word));

const distinct = (words: (string | undefined)[]) => [
  ...new Map(words.flatMap((word) => (word ? [[plain(word), word]] : []))).values(),
];

/** Remembered, since few events have a location or susceptibilities, and the inspector asks after every edit. */
const placedEvents = remembered((events: Record<string, ModelEvent>) =>
  Object.values(events).filter((event) => event.location || event.susceptibilities),
);

/** The usual categories, and those that this model has added. */
export const categories = computed(() => {
  const { causes, events } = doc.value;
  return distinct([
    ...CATEGORIES,
    ...placedEvents(events).flatMap((event) => event.susceptibilities ?? []),
    ...Object.values(causes).map((cause) => cause.category),
  ]);
});

export const locations = computed(() => {
  const { causes, events } = doc.value;
  return distinct([
    ...Object.values(causes).flatMap((cause) => cause.domain ?? []),
    ...placedEvents(events).map((event) => event.location),
  ]).sort(compareNames);
});

/** The event is in the cause's domain and susceptible to its category. */
export const isExposed = (event: ModelEvent, { category, domain }: Cause): boolean =>
  !!category && hasWord(event.susceptibilities, category) && (!domain || hasWord(domain, event.location ?? ""));

/** The cause whose details are in the right-hand panel. */
export const editedCause = signal<string | null>(null);
