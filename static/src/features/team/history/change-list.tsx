import { useSignal } from "@preact/signals";
import type { Change } from "../../../model/changes";
import { view } from "../../../store/view";
import { Button } from "../../../ui/button";
import { Badge, EmptyState } from "../../../ui/feedback";
import { formatCount } from "../../../ui/format";
import { TONES } from "./difference";
import { eventTreeDetails } from "./event-tree-wording";
import type { Comparison } from "./versions";
import { detailsOf, fateOf, nounOf } from "./wording";

const STEP = 100;

interface ChangeListProps {
  comparison: Comparison;
  /** How to show a change in the diagram, if it is drawn anywhere. */
  locate: (change: Change) => (() => void) | undefined;
}

function linesOf(change: Change, { older, newer }: Comparison): string[] {
  const { collection, id, before, after } = change;
  if (collection === "event_trees") return eventTreeDetails(id, older, newer);
  return detailsOf(collection === "model" ? { before: before ?? {}, after: after ?? {} } : change, older, newer);
}

export function ChangeList({ comparison, locate }: ChangeListProps) {
  const { before, after, changes, newer } = comparison;
  const shown = useSignal(STEP);
  if (before === after && view.value.kind !== "history") {
    return <EmptyState title="There is nothing to compare it with">Its report has the data and results.</EmptyState>;
  }
  if (before === after && after === 1) {
    return <EmptyState title="The model began like this">Choose a later revision to see what it changed.</EmptyState>;
  }
  if (!changes.length) return <EmptyState title="These two are the same" />;
  return (
    <>
      <ul class="changes" aria-label="Changes">
        {changes.slice(0, shown.value).map((change) => {
          const fate = change.collection === "model" ? "changed" : fateOf(change);
          const name = change.collection === "model" ? newer.name : String((change.after ?? change.before)?.name);
          const show = locate(change);
          return (
            <li key={`${change.collection} ${change.id}`}>
              <Badge tone={TONES[fate]}>{fate}</Badge>
              <span>
                <span class="muted">{nounOf(change)} </span>
                {show ? (
                  <button type="button" class="link" onClick={show}>
                    <bdi>{name}</bdi>
                  </button>
                ) : (
                  <bdi>{name}</bdi>
                )}
              </span>
              <div>
                {linesOf(change, comparison).map((line) => (
                  <p key={line}>{line}</p>
                ))}
              </div>
            </li>
          );
        })}
      </ul>
      {changes.length > shown.value && (
        <Button small onClick={() => (shown.value += STEP)}>
          Show more of the other {formatCount(changes.length - shown.value)}
        </Button>
      )}
    </>
  );
}
