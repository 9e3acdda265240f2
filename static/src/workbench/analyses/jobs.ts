/** One analysis at a time, followed from the queue to its end. */
import { batch, type Signal, signal } from "@preact/signals";
import { ApiError, api, messageOf } from "../../api/client";
import type { Sent } from "../../api/types";
import type { AnalysisSummary, Finished, Kind, Results } from "../results/types";

type Analysis<K extends Kind> = AnalysisSummary & { result: Results[K] | null };

export interface Job<K extends Kind = Kind> {
  pending: Signal<{ progress: number; stage: string } | null>;
  /** The last result. It stays while another is worked out, and if that one fails. */
  done: Signal<Finished<K> | null>;
  error: Signal<{ message: string; element: string | null } | null>;
  /** Replaces the analysis under way, if any. `ready` must resolve first: it is the saving of edits. */
  start: (modelId: string, request: Sent<"AnalysisRequest">, ready?: Promise<unknown>) => Promise<void>;
  /** Shows a stored analysis, waiting for it if it is still running. */
  load: (id: string) => Promise<void>;
  cancel: () => void;
}

/** The server answers the moment that the analysis ends, so this only sets how often progress is shown. */
const WAIT_SECONDS = 0.5;
const RETRY_MILLISECONDS = 1000;

const isRunning = ({ status }: AnalysisSummary) => status === "queued" || status === "running";
const isPassing = (error: unknown) => error instanceof ApiError && (error.status === 0 || error.status >= 502);
// If this does not get through, the analysis runs to its end and is merely stored.
const stop = (id: string) => api.post(`/analyses/${id}/cancel`).catch(() => {});

export function createJob<K extends Kind = Kind>(): Job<K> {
  const pending: Job<K>["pending"] = signal(null);
  const done: Job<K>["done"] = signal(null);
  const error: Job<K>["error"] = signal(null);
  let current: { id?: string } | null = null;

  function cancel(): void {
    if (current?.id) void stop(current.id);
    current = null;
    pending.value = null;
  }

  async function poll(analysis: Analysis<K>, wanted: () => boolean): Promise<Analysis<K>> {
    let latest = analysis;
    let stage = latest.stage;
    while (isRunning(latest) && wanted()) {
      pending.value = { progress: latest.progress, stage: stage || "Waiting for a worker" };
      try {
        latest = await api.get<Analysis<K>>(`/analyses/${latest.id}`, { query: { wait: WAIT_SECONDS } });
        stage = latest.stage;
      } catch (fault) {
        // The job outlives a restart of the server.
        if (!isPassing(fault)) throw fault;
        stage = "Waiting for the server";
        await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
      }
    }
    return latest;
  }

  async function follow(stage: string, begin: () => Promise<Analysis<K>>): Promise<void> {
    cancel();
    const run: { id?: string } = {};
    const wanted = () => current === run;
    current = run;
    error.value = null;
    pending.value = { progress: 0, stage };
    let [finished, failure]: [Finished<K> | null, (typeof error)["value"]] = [null, null];
    try {
      const first = await begin();
      run.id = first.id;
      if (!wanted() && isRunning(first)) void stop(first.id);
      const last = await poll(first, wanted);
      if (last.result) finished = { ...last, result: last.result };
      else failure = last.error ?? { message: "The analysis was cancelled.", element: null };
    } catch (fault) {
      failure = { message: messageOf(fault), element: fault instanceof ApiError ? fault.element : null };
    }
    if (!wanted()) return;
    current = null;
    batch(() => {
      pending.value = null;
      error.value = failure;
      if (finished) done.value = finished;
    });
  }

  return {
    pending,
    done,
    error,
    cancel,
    load: (id) => follow("Fetching the result", () => api.get(`/analyses/${id}`)),
    start: (modelId, request, ready) =>
      follow("Starting", async () => {
        await ready;
        return api.post(`/models/${encodeURIComponent(modelId)}/analyses`, request);
      }),
  };
}
