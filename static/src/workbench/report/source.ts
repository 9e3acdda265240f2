/** What a report is made from: one revision of a model, with the values that the server gives for it. */
import { signal } from "@preact/signals";
import { api } from "../../api/client";
import type { Received, Sent } from "../../api/types";
import { type Model, toModel } from "../../model/types";
import { fetchAll } from "../../ui/listing";

type Person = Received<"Person">;
type Approval = Received<"Approval">;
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
  /** The ids of the analyses that hold for this revision, though they may have been run on another. */
  current: Set<string>;
  /** The signatures, if a review approved this very revision. */
  approval?: Approval;
  /** If it did not, the last one that was approved. */
  approvedEarlier?: Approval;
}

export const modelPath = `/models/${location.pathname.split("/")[2]}`;

export const personName = ({ name, username }: Person): string => name || username;

/** The revision that the address asks for, or else the latest. */
async function loadRevision(stored: Sent<"StoredModel">) {
  const asked = new URLSearchParams(location.search).get("revision");
  if (!asked || asked === String(stored.revision))
    return { ...stored, created_at: stored.updated_at, author: stored.updated_by };
  return api.get<Sent<"RevisionDocument">>(`${modelPath}/revisions/${encodeURIComponent(asked)}`);
}

export async function loadSource(): Promise<Source> {
  const stored = await api.get<Sent<"StoredModel">>(modelPath);
  const { revision, document, created_at: savedAt, author } = await loadRevision(stored);
  const member = stored.role !== "guest";
  const [members, versions, { approval }, { analyses }] = await Promise.all([
    member ? fetchAll<Person & { role: string }>(`${modelPath}/members`) : [],
    member ? fetchAll<Received<"RevisionSummary">>(`${modelPath}/revisions`, { named: true }) : [],
    api.get<Received<"Standing">>(`${modelPath}/approval`, { query: { revision } }),
    api.get<Received<"CurrentAnalyses">>(`${modelPath}/analyses/current`, { query: { revision } }),
  ]);
  const own = approval?.revision === revision ? approval : undefined;
  return {
    id: stored.id,
    model: toModel(document),
    revision,
    version: own?.version ?? versions.find((it) => it.revision === revision)?.version ?? undefined,
    savedAt,
    savedBy: personName(author),
    owners: members.filter(({ role }) => role === "owner").map(personName),
    canAnalyse: member,
    current: new Set(analyses),
    approval: own,
    approvedEarlier: own ? undefined : (approval ?? undefined),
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
    const ask = () =>
      api.post<Live>(`${modelPath}/live`, tree ? { event_tree: tree, gates: [] } : {}, { query: { revision } });
    let answer = await ask();
    while (answer.warming) {
      await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
      answer = await ask();
    }
    if (answer.failure) throw new Error(answer.failure);
    found.set(tree, answer);
  }
  liveValues.value = found;
}
