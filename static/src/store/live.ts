/** Exact values and problems. They come on the stream after every edit, or else are asked for. */
import { computed, effect, signal } from "@preact/signals";
import { ApiError, api } from "../api/client";
import type { Received } from "../api/types";
import { equal } from "../model/changes";
import { closed, doc, logicVersion, modelPath, revision } from "./document";
import { dirty } from "./outbox";
import { fetchNews } from "./stream";
import { followStreamedValues, streamedValues } from "./streamed-values";
import { reachable } from "./sync";
import { diagramCase, view, whatIf } from "./view";

export type LiveValues = Received<"LiveAnswer">;
export type Problem = Received<"Problem">;

/** The gates whose values the view on show needs, most wanted first. */
export const wantedGates = signal<string[]>([]);

/** The view on show needs the LOPA sheet. */
export const wantsLopa = signal(false);

/** What the values depend on besides the model. */
const scenario = computed(() => {
  const { kind, id = "" } = view.value;
  const states = kind === "gate" && doc.value.gates[id] ? whatIf.value : null;
  const taken = (failed: boolean) =>
    [...(states ?? [])].flatMap(([event, state]) => (state === failed && doc.value.events[event] ? [event] : []));
  const eventTree = kind !== "gate" && doc.value.event_trees[id] ? id : null;
  return JSON.stringify({
    event_tree: eventTree,
    lopa: wantsLopa.value,
    case: diagramCase.value?.id,
    top: states && id,
    failed: taken(true),
    working: taken(false),
  });
});

/** The stream carries the values of the model as it is, without any event tree's. */
const isPlain = computed(() =>
  Object.values(JSON.parse(scenario.value))
    .flat()
    .every((part) => !part),
);

const answer = signal<{ values: LiveValues; logic: number; scenario: string } | null>(null);

const hasValues = (values: LiveValues) => !values.warming && !values.failure;

/** The values of the model on show. Null from the moment of an edit until its own values are in. */
export const live = computed(() => {
  const last = answer.value;
  const isCurrent = last?.logic === logicVersion.value && last.scenario === scenario.value;
  return isCurrent && hasValues(last.values) ? last.values : null;
});

/** The server is still loading its kernels. */
export const warming = computed(() => answer.value?.values.warming ?? false);

/** Why the server's engine did not load, if it did not. */
export const engineFailure = computed(() => answer.value?.values.failure ?? null);

/** False until the server has first answered. */
export const checked = computed(() => answer.value !== null);

export const problems = computed(() =>
  (answer.value?.values.problems ?? []).filter(
    ({ collection, element }) => collection === "model" || doc.value[collection][element],
  ),
);

/** What to point out in the bow-tie on show. Like the problems, these stay until the next answer is in. */
export const findings = computed(() => {
  const treeOf = (asked: string) => JSON.parse(asked).event_tree;
  return answer.value && treeOf(answer.value.scenario) === treeOf(scenario.value) ? answer.value.values.findings : [];
});

const RETRY_MILLISECONDS = 1000;
const FAILED_ENGINE_MILLISECONDS = 5000;
const STREAM_PATIENCE_MILLISECONDS = 3000;
const attempt = signal(0);
/** The revision whose values the stream did not bring in time. */
const overdue = signal(0);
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

/** The answer was for edits that have not arrived here yet. Asking again before they do would be no use. */
async function caughtUpWith(wanted: number): Promise<boolean> {
  await new Promise((resolve) => setTimeout(resolve, 100));
  if (revision.peek() < wanted) await fetchNews();
  return revision.peek() >= wanted;
}

async function ask(next: Question): Promise<void> {
  const at = revision.peek();
  let delay = 0;
  asking = true;
  try {
    const values = await api.post<LiveValues>(`${modelPath}/live`, { ...JSON.parse(next.scenario), gates: next.gates });
    // The stream may have brought later values meanwhile.
    const isLatest = values.revision === at && next.logic >= (answer.peek()?.logic ?? 0);
    if (isLatest) answer.value = { ...next, values };
    if (!hasValues(values)) delay = values.failure ? FAILED_ENGINE_MILLISECONDS : RETRY_MILLISECONDS;
    else if (isLatest) asked = next;
    else if (values.revision > revision.peek() && !(await caughtUpWith(values.revision))) delay = RETRY_MILLISECONDS;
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
  followStreamedValues();
  effect(() => {
    attempt.value;
    if (dirty.value || !reachable.value || closed.value !== null) return;
    const next = question();
    const values = isPlain.value ? streamedValues.value : null;
    if (values?.revision === revision.value) {
      if (!isAnswered(next)) answer.value = { ...next, values };
      asked = next;
    }
    if (asking || isAnswered(next)) return;
    if (!values || overdue.value === revision.value) return void ask(next);
    const timer = setTimeout(() => {
      overdue.value = revision.peek();
    }, STREAM_PATIENCE_MILLISECONDS);
    return () => clearTimeout(timer);
  });
}
