import "../results/results.css";
import { Button } from "../../ui/button";
import { Notice } from "../../ui/feedback";
import type { Kind } from "../results/types";
import type { Job } from "./jobs";

interface JobStatusProps<K extends Kind> {
  job: Job<K>;
  /** Leads to the element that an error is about. */
  onReveal?: (element: string) => void;
}

/** Progress with a way to cancel, or why the analysis failed. */
export function JobStatus<K extends Kind>({ job, onReveal }: JobStatusProps<K>) {
  const [pending, error] = [job.pending.value, job.error.value];
  if (pending)
    return (
      <div class="job-progress row">
        <progress aria-label="Progress of the analysis" value={pending.progress || undefined} />
        <span class="grow truncate muted" role="status">
          {pending.stage.replace(/^./, (letter) => letter.toUpperCase())}…
        </span>
        <Button small onClick={job.cancel}>
          Cancel
        </Button>
      </div>
    );
  if (!error) return null;
  const { element } = error;
  return (
    <Notice tone="danger">
      {error.message.replace(/[^.?]$/, "$&.")}{" "}
      {job.done.value && <span class="muted">An earlier result is still on show. </span>}
      {element && onReveal && (
        <button type="button" class="link" onClick={() => onReveal(element)}>
          Go to it
        </button>
      )}
    </Notice>
  );
}
