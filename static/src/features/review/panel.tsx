/** Beside a review: who was asked, what they decided, and the way to decide. */
import { useSignal } from "@preact/signals";
import { Check, Plus } from "lucide-preact";
import { apiUrl } from "../../api/client";
import { modelPath, readOnly, revision, role } from "../../store/document";
import { Button, classes } from "../../ui/button";
import { Badge, Notice } from "../../ui/feedback";
import { plural } from "../../ui/format";
import { Moment } from "../../ui/moment";
import { confirmDialog } from "../../ui/overlays/dialog";
import { toast, toastError } from "../../ui/overlays/toast";
import { Avatar, type Person } from "../../workbench/people/people";
import { account } from "../../workbench/screens/start";
import { InspectorSection } from "../../workbench/views/inspector-section";
import { askForReview } from "./request-dialog";
import { awaitsMe, decide, decisionOf, type Review, reviews, STATUSES, titleOf, withdraw } from "./reviews";
import { reviewAt } from "./view";

const Status = ({ of: { status } }: { of: Review }) => (
  <Badge tone={STATUSES[status].tone}>{STATUSES[status].label}</Badge>
);

function Step({ person, did, at, text }: { person: Person; did: string; at?: string; text?: string }) {
  return (
    <li>
      <Avatar small person={person} />
      <div>
        <bdi class="person-name">{person.name}</bdi> {did} <span class="field-note">{at && <Moment at={at} />}</span>
        {text && <p dir="auto">{text}</p>}
      </div>
    </li>
  );
}

function Steps({ review }: { review: Review }) {
  const undecided = review.reviewers.filter(({ username }) => !decisionOf(review, username));
  return (
    <ol class="review-steps" aria-label="Decisions">
      <Step person={review.author} did="asked" at={review.created_at} text={review.message} />
      {review.decisions.map(({ author, decision, created_at: at, comment }) => (
        <Step
          key={at}
          person={author}
          did={decision === "approve" ? "approved" : "asked for changes"}
          at={at}
          text={comment}
        />
      ))}
      {undecided.map((person) => (
        <Step
          key={person.username}
          person={person}
          did={review.status === "open" ? "is yet to decide" : "did not decide"}
        />
      ))}
    </ol>
  );
}

function Deciding({ review }: { review: Review }) {
  const comment = useSignal("");
  const approve = async () => {
    const message = `Your name goes on its report, with its ${plural(review.results.length, "result")}. Once all have approved, that cannot be undone.`;
    if (await confirmDialog({ title: `Approve revision ${review.revision}?`, message, action: "Approve" })) {
      await decide(review, { decision: "approve", comment: comment.value });
    }
  };
  const sendBack = async () => {
    if (comment.value.trim()) await decide(review, { decision: "request-changes", comment: comment.value });
    else toast("Say in your comment what should change.", { error: true });
  };
  return (
    <>
      <textarea
        class="input"
        dir="auto"
        maxLength={20_000}
        aria-label="Your comment"
        placeholder="Your comment…"
        value={comment.value}
        onInput={(event) => (comment.value = event.currentTarget.value)}
      />
      <div class="row wrap">
        <Button variant="primary" icon={Check} onClick={() => approve().catch(toastError)}>
          Approve
        </Button>
        <Button onClick={() => sendBack().catch(toastError)}>Ask for changes</Button>
      </div>
    </>
  );
}

function Details({ review }: { review: Review }) {
  const open = review.status === "open";
  const mayWithdraw = open && (role.value === "owner" || review.author.username === account.value?.username);
  return (
    <InspectorSection title={titleOf(review)} action={<Status of={review} />}>
      {review.revision < revision.value && (open || review.status === "approved") && (
        <Notice tone="warning">
          The model has moved on to revision {revision.value}. This {open ? "review" : "approval"} is of revision{" "}
          {review.revision} only.
        </Notice>
      )}
      <Steps review={review} />
      <a href={`${modelPath}/report?revision=${review.revision}`} target="_blank" rel="noopener">
        Open its report{(open || review.status === "approved") && `, with ${plural(review.results.length, "result")}`}
      </a>
      {awaitsMe(review) && <Deciding key={review.id} review={review} />}
      <p class="field-note">
        SHA-256 of <a href={apiUrl(`${modelPath}/reviews/${review.id}/document`)}>its document</a>
        <code class="fingerprint">{review.fingerprint}</code>
      </p>
      {mayWithdraw && (
        <div>
          <Button small onClick={() => withdraw(review).catch(toastError)}>
            Withdraw the request
          </Button>
        </div>
      )}
    </InspectorSection>
  );
}

export function ReviewPanel({ id }: { id: string }) {
  const review = reviewAt(id);
  if (!review) return null;
  const ask = !readOnly.value && (
    <Button small icon={Plus} onClick={askForReview}>
      Ask for a review
    </Button>
  );
  return (
    <>
      <Details review={review} />
      <InspectorSection title="Reviews" action={ask}>
        <ol class="review-list" aria-label="Reviews">
          {reviews.value?.map((each) => (
            <li key={each.id}>
              <a class={classes("row", each === review && "current")} href={`#reviews/${each.id}`}>
                <bdi class="grow truncate">{titleOf(each)}</bdi>
                <Status of={each} />
              </a>
            </li>
          ))}
        </ol>
      </InspectorSection>
    </>
  );
}
