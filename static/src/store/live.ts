/** Exact values and problems, asked of the server after every edit. */
import { computed, effect, signal } from "@preact/signals";
import { ApiError, api } from "../api/client";
import type { Received } from "../api/types";
import { equal } from "../model/changes";
import { closed, doc, logicVersion, modelPath, revision } from "./document";
import { dirty } from "./outbox";
import { reachable } from "./sync";
import { diagramCase, view, whatIf } from "./view";

export type LiveValues = Received<"LiveAnswer">;
export type Problem = Received<"Problem">;

/** The gates whose values the view on show needs, most wanted first. */
export const wantedGates = signal<string[]>([]);

/** What the values depend on besides the model. */
const scenario = computed(() => {
  const { kind, id = "" } = view.value;
  const states = kind === "gate" && doc.value.gates[id] ? whatIf.value : null;
  const taken = (failed: boolean) =>
    [...(states ?? [])].flatMap(([event, state]) => (state === failed && doc.value.events[event] ? [event] : []));
  const eventTree = kind !== "gate" && doc.value.event_trees[id] ? id : null;
  return JSON.stringify({
    event_tree: eventTree,
    case: diagramCase.value?.id,
    top: states && id,
    failed: taken(true),
    working: taken(false),
  });
});

const answer = signal<{ values: LiveValues; logic: number; scenario: string } | null>(null);

/** The values of the model on show. Null from the moment of an edit until its own values are in. */
export const live = computed(() => {
  const last = answer.value;
  return last?.logic === logicVersion.value && last.scenario === scenario.value && !last.values.warming
    ? last.values
    : null;
});

/** The server is still loading its kernels. */
export const warming = computed(() => answer.value?.values.warming ?? false);

/** False until the server has first answered. */
export const checked = computed(() => answer.value !== null);

export const problems = computed(() =>
  (answer.value?.values.problems ?? []).filter(
    ({ collection, element }) => collection === "model" || doc.value[collection][element],
  ),
);

const RETRY_MILLISECONDS = 1000;
const attempt = signal(0);
let asked: Question | null = null;
let asking = false;

interface Question {
  logic: number;
  scenario: string;
  gates: string[];
}

function question(): Question {
  const gates = wantedGates.value.filter((id) => doc.value.gates[id]);
  return { logic: logicVersion.value, scenario: scenario.value, gates };
}

async function ask(next: Question): Promise<void> {
  const at = revision.peek();
  let delay = 0;
  asking = true;
  try {
    const values = await api.post<LiveValues>(`${modelPath}/live`, { ...JSON.parse(next.scenario), gates: next.gates });
    if (values.revision === at) answer.value = { ...next, values };
    if (values.revision === at && !values.warming) asked = next;
    else if (values.revision !== revision.peek() || values.warming) delay = values.warming ? RETRY_MILLISECONDS : 100;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (error.status === 422) asked = next;
    else delay = RETRY_MILLISECONDS;
  }
  setTimeout(() => {
    asking = false;
    attempt.value++;
  }, delay);
}

function isAnswered(next: Question): boolean {
  if (asked?.logic !== next.logic || asked.scenario !== next.scenario) return false;
  const known = answer.peek()?.values.gates ?? {};
  return equal(next.gates, asked.gates) || next.gates.every((id) => Object.hasOwn(known, id));
}

export function startLiveValues(): void {
  effect(() => {
    attempt.value;
    if (asking || dirty.value || !reachable.value || closed.value !== null) return;
    const next = question();
    if (!isAnswered(next)) void ask(next);
  });
}
