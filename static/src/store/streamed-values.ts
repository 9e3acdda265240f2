/** The values of the whole model, which the server sends on the stream after each revision. */
import { effect, signal } from "@preact/signals";
import type { Received } from "../api/types";
import { onStream, streaming } from "./stream";

type Values = Received<"LiveAnswer">;
type ById = Record<string, Values["gates"][string] | null>;
type Changes = Partial<Omit<Values, "gates" | "events">> & { gates: ById; events: ById };

/** Null unless those of the next revision can be expected too. */
export const streamedValues = signal<Values | null>(null);

function merged(old: Values["gates"], changes: ById): Values["gates"] {
  const values = { ...old };
  for (const [id, value] of Object.entries(changes)) {
    if (value) values[id] = value;
    else delete values[id];
  }
  return values;
}

export function followStreamedValues(): void {
  let last: Values | null = null;
  const show = () => {
    streamedValues.value = streaming.value ? last : null;
  };
  onStream<Values | null>("values", (values) => {
    last = values;
    show();
  });
  onStream<Changes>("changed-values", ({ gates, events, ...others }) => {
    last &&= { ...last, ...others, gates: merged(last.gates, gates), events: merged(last.events, events) };
    show();
  });
  onStream("reload", () => {
    last = null;
  });
  effect(show);
}
