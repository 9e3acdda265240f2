import { signal } from "@preact/signals";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

const tick = signal(0);
setInterval(() => tick.value++, MINUTE / 2);

const relative = new Intl.RelativeTimeFormat("en-GB", { numeric: "auto" });

function describe(time: Date): string {
  const ahead = time.getTime() - Date.now();
  const distance = Math.abs(ahead);
  if (distance < MINUTE) return "just now";
  if (distance < HOUR) return relative.format(Math.trunc(ahead / MINUTE), "minute");
  if (distance < DAY) return relative.format(Math.round(ahead / HOUR), "hour");
  if (distance < 8 * DAY) return relative.format(Math.round(ahead / DAY), "day");
  return time.toLocaleDateString("en-GB", { dateStyle: "medium" });
}

export const formatMoment = (at: string): string =>
  new Date(at).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** "5 minutes ago", kept up to date, with the full time on hover. */
export function Moment({ at }: { at: string }) {
  tick.value;
  return (
    <time dateTime={at} title={formatMoment(at)}>
      {describe(new Date(at))}
    </time>
  );
}
