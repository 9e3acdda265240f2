import "./results.css";
import { Notice } from "../../ui/feedback";
import { formatExact } from "../../ui/format";
import type { Result } from "./types";

type Report = Pick<Result, "warnings" | "conventions" | "mission_time">;

const MOST_SHOWN = 2;

/** `folded` puts all but the first warnings behind a click, where the screen is short. */
export function Warnings({ warnings, folded }: { warnings: string[]; folded?: boolean }) {
  if (!warnings.length) return null;
  const shown = folded && warnings.length > MOST_SHOWN + 1 ? MOST_SHOWN : warnings.length;
  const lines = warnings.map((text) => <p key={text}>{text}</p>);
  return (
    <Notice tone="warning">
      {lines.slice(0, shown)}
      {shown < lines.length && (
        <details>
          <summary>{lines.length - shown} more warnings</summary>
          {lines.slice(shown)}
        </details>
      )}
    </Notice>
  );
}

export function Conventions({ result }: { result: Report }) {
  return (
    <ul class="conventions muted" aria-label="How it was made">
      {result.conventions.map((text) => (
        <li key={text}>{text}</li>
      ))}
      <li>
        The mission time is {formatExact(result.mission_time)} {result.mission_time === 1 ? "hour" : "hours"}.
      </li>
    </ul>
  );
}

export function ResultNotes({ result }: { result: Report }) {
  return (
    <>
      <Warnings warnings={result.warnings} />
      <Conventions result={result} />
    </>
  );
}
