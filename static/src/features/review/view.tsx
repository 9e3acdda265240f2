/** A review's main view: what changed since the last approved revision, in the diagram and in risk. */
import "./review.css";
import { useSignal } from "@preact/signals";
import { ClipboardCheck } from "lucide-preact";
import { readOnly } from "../../store/document";
import { Button } from "../../ui/button";
import { EmptyState } from "../../ui/feedback";
import { Select } from "../../ui/fields";
import { ViewFrame } from "../../workbench/views/view-frame";
import { ComparisonOf } from "../team";
import { askForReview } from "./request-dialog";
import { type Review, reviews, titleOf } from "./reviews";

export const reviewAt = (id: string): Review | undefined =>
  reviews.value?.find((review) => review.id === id) ?? reviews.value?.[0];

/** What it can be compared with: the last approved revision, and one that was sent back since. */
function baselinesOf(review: Review) {
  const earlier = (reviews.value ?? []).filter(({ revision }) => revision < review.revision);
  const approved = earlier.find(({ status, revision }) => status === "approved" && revision === review.baseline);
  const returned = earlier.find(
    ({ status, revision }) => status === "changes-requested" && revision > (review.baseline ?? 0),
  );
  return [
    approved
      ? { value: String(approved.revision), label: `Changes since “${titleOf(approved)}”, approved` }
      : { value: String(review.revision), label: "The whole model: none was approved before" },
    ...(returned
      ? [{ value: String(returned.revision), label: `Changes since #${returned.revision}, sent back` }]
      : []),
  ];
}

function Changes({ review }: { review: Review }) {
  const options = baselinesOf(review);
  const before = useSignal(options[0]?.value ?? "");
  const choice = (
    <Select
      label="Compare with"
      hideLabel
      value={before.value}
      options={options}
      onChange={(to) => (before.value = to)}
    />
  );
  return (
    <ViewFrame title={`Review of revision ${review.revision}`} flush actions={choice}>
      <ComparisonOf before={Number(before.value)} after={review.revision} />
    </ViewFrame>
  );
}

export function ReviewView({ id }: { id: string }) {
  const review = reviewAt(id);
  if (review) return <Changes key={review.id} review={review} />;
  const ask = !readOnly.value && (
    <Button variant="primary" onClick={askForReview}>
      Ask for a review
    </Button>
  );
  return (
    <ViewFrame title="Reviews">
      {reviews.value && (
        <EmptyState icon={ClipboardCheck} title="No reviews yet" actions={ask}>
          Until colleagues approve a revision, every page of its report says “Draft”.
        </EmptyState>
      )}
    </ViewFrame>
  );
}
