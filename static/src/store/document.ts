/** The open model, as this user sees it: the server's revision with their own unsent edits on top. */
import { computed, signal } from "@preact/signals";
import { applyChanges, type Change, changedFields } from "../model/changes";
import { randomId } from "../model/draft";
import { toModel } from "../model/types";

export type Role = "guest" | "viewer" | "editor" | "owner";

export const modelId = decodeURIComponent(location.pathname.split("/")[2] ?? "");
export const modelPath = `/models/${encodeURIComponent(modelId)}`;
/** Names this tab to the server. */
export const clientId = randomId("c");

export const doc = signal(toModel({ name: "" }));
/** The last revision heard from the server. */
export const revision = signal(0);
export const role = signal<Role>("guest");
/** Why the server has ended this session with the model, if it has. */
export const closed = signal<string | null>(null);
export const readOnly = computed(() => closed.value !== null || role.value === "guest" || role.value === "viewer");

/** Goes up with every change that could alter a value, which new wording cannot. */
export const logicVersion = signal(0);

const WORDING = new Set(["description", "attributes", "data_source", "data_notes"]);

export function show(changes: Change[]): void {
  doc.value = applyChanges(doc.value, changes);
  if (changes.some((change) => changedFields(change).some((field) => !WORDING.has(field)))) logicVersion.value++;
}
