/** In the header: whether what is on show is what was approved. */
import "./review.css";
import { revision } from "../../store/document";
import { dirty } from "../../store/outbox";
import { classes } from "../../ui/button";
import type { Tone } from "../../ui/feedback";
import { awaitsMe, lastApproved, type Review, reviews, STATUSES, titleOf } from "./reviews";

function standing(): { review: Review; label: string; tone?: Tone }[] {
  const [approved, latest] = [lastApproved.value, reviews.value?.[0]];
  const mine = reviews.value?.find(awaitsMe);
  const underWay = latest && (latest.status === "open" || latest.status === "changes-requested") && latest;
  const found: ReturnType<typeof standing> = [];
  if (approved?.revision === revision.value && !dirty.value) {
    found.push({ review: approved, label: `Approved: ${titleOf(approved)}`, tone: "success" });
  } else if (approved) found.push({ review: approved, label: `Changed since ${titleOf(approved)}`, tone: "warning" });
  if (mine) found.push({ review: mine, label: "Your review is wanted", tone: "accent" });
  else if (underWay) found.push({ review: underWay, ...STATUSES[underWay.status] });
  return found;
}

export function Standing() {
  return standing().map(({ review, label, tone }) => (
    <a
      key={review.id}
      class={classes("badge standing", tone && `tone-${tone}`)}
      href={`#reviews/${review.id}`}
      title={label}
    >
      <bdi class="truncate">{label}</bdi>
    </a>
  ));
}
