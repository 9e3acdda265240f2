/** What a report is made from: one revision of a model, with the values that the server gives for it. */
import { signal } from "@preact/signals";
import { api } from "../../api/client";
import type { Received, Sent } from "../../api/types";
import { type Model, toModel } from "../../model/types";
import { fetchAll } from "../../ui/listing";

type Person = Received<"Person">;
type Live = Received<"LiveAnswer">;

export interface Source {
  id: string;
  model: Model;
  revision: number;
  /** The name given to this revision, if any. */
  version?: string;
  savedAt: string;
  savedBy: string;
  owners: string[];
  canAnalyse: boolean;
}

export const modelPath = `/models/${location.pathname.split("/")[2]}`;

export const personName = ({ name, username }: Person): string => name || username;

export async function loadSource(): Promise<Source> {
  const stored = await api.get<Sent<"StoredModel">>(modelPath);
  const member = stored.role !== "guest";
  const [members, versions] = await Promise.all([
    member ? fetchAll<Person & { role: string }>(`${modelPath}/members`) : [],
    member ? fetchAll<Received<"RevisionSummary">>(`${modelPath}/revisions`, { named: true }) : [],
  ]);
  return {
    id: stored.id,
    model: toModel(stored.document),
    revision: stored.revision,
    version: versions.find(({ revision }) => revision === stored.revision)?.version ?? undefined,
    savedAt: stored.updated_at,
    savedBy: personName(stored.updated_by),
    owners: members.filter(({ role }) => role === "owner").map(personName),
    canAnalyse: member,
  };
}

/** Under "" the values of gates and events; under an event tree's id, those of its sequences. */
export const liveValues = signal<ReadonlyMap<string, Live>>(new Map());

/** Null once the values and results are in; otherwise what is awaited, or what went wrong. */
export const status = signal<{ text: string; failed?: boolean } | null>({ text: "Working out the values…" });

const RETRY_MILLISECONDS = 1000;

export async function loadValues({ model, revision }: Source): Promise<void> {
  const found = new Map<string, Live>();
  for (const tree of ["", ...Object.keys(model.event_trees)]) {
    const ask = () => api.post<Live>(`${modelPath}/live`, tree ? { event_tree: tree, gates: [] } : {});
    let answer = await ask();
    while (answer.warming) {
      await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
      answer = await ask();
    }
    if (answer.revision !== revision) throw new Error("The model has just been changed. Reload for its values.");
    found.set(tree, answer);
  }
  liveValues.value = found;
}
