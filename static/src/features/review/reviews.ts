/** The open model's reviews, kept up to date by the stream. */
import { computed, signal } from "@preact/signals";
import { api } from "../../api/client";
import type { Received, Sent } from "../../api/types";
import { modelPath } from "../../store/document";
import { onStream } from "../../store/stream";
import type { Tone } from "../../ui/feedback";
import { fetchAll } from "../../ui/listing";
import { isMember } from "../../workbench/people/membership";
import { account } from "../../workbench/screens/start";

export type Review = Received<"Review">;

const PATH = `${modelPath}/reviews`;

export const STATUSES: Record<Review["status"], { label: string; tone?: Tone }> = {
  open: { label: "In review", tone: "accent" },
  approved: { label: "Approved", tone: "success" },
  "changes-requested": { label: "Changes requested", tone: "warning" },
  withdrawn: { label: "Withdrawn" },
};

/** The newest first. Null until they have been read. */
const loaded = signal<Review[] | null>(null);
export const reviews = computed(() => (isMember.value ? loaded.value : []));

export const lastApproved = computed(
  () => reviews.value?.filter(({ status }) => status === "approved").sort((a, b) => b.revision - a.revision)[0],
);

export const titleOf = ({ version, revision }: Review): string => version ?? `Revision ${revision}`;

export const decisionOf = ({ decisions }: Review, username: string) =>
  decisions.findLast(({ author }) => author.username === username);

export function awaitsMe(review: Review): boolean {
  const me = account.value?.username ?? "";
  return (
    review.status === "open" && review.reviewers.some(({ username }) => username === me) && !decisionOf(review, me)
  );
}

let turn = 0;

async function load(): Promise<void> {
  if (!isMember.value) return;
  const mine = ++turn;
  // A failure means that the stream is down too, and its return loads these again.
  const found = await fetchAll<Review>(PATH).catch(() => null);
  if (found && mine === turn) loaded.value = found;
}

export function followReviews(): void {
  isMember.subscribe(() => void load());
  onStream("open", load);
  onStream("reviews", load);
  onStream("analyses", () => reviews.value?.some(({ status }) => status === "open") && load());
}

export async function requestReview(request: Sent<"ReviewRequest">): Promise<Review> {
  const made = await api.post<Review>(PATH, request);
  await load();
  return made;
}

export const decide = ({ id }: Review, given: Sent<"NewDecision">) =>
  api.post(`${PATH}/${id}/decisions`, given).then(load);
export const withdraw = ({ id }: Review) => api.post(`${PATH}/${id}/withdraw`).then(load);
