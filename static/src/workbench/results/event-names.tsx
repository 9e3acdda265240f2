import "./results.css";
import { X } from "lucide-preact";
import { useState } from "preact/hooks";
import { classes } from "../../ui/button";
import { formatCount } from "../../ui/format";
import type { EventLinks } from "./types";

interface EventNamesProps extends EventLinks {
  names: readonly string[];
  /** Events that must not occur, drawn with a bar. */
  successes?: readonly string[];
  /** Beyond this many, the rest are counted until they are asked for. */
  most?: number;
}

export function EventNames({ names, successes = [], most = Infinity, describe, onReveal }: EventNamesProps) {
  const [whole, setWhole] = useState(false);
  const shown = whole ? names : names.slice(0, most);
  const more = `and ${formatCount(names.length - shown.length)} more`;
  const chip = (success: boolean) => (name: string) => {
    const shared = { class: classes("chip", success && "success"), title: describe?.(name) || undefined };
    const text = (
      <>
        {success && "¬"}
        <bdi>{name}</bdi>
      </>
    );
    // The space keeps the names apart when they are copied or read aloud.
    return [
      onReveal ? (
        <button type="button" {...shared} onClick={() => onReveal(name)}>
          {text}
        </button>
      ) : (
        <span {...shared}>{text}</span>
      ),
      " ",
    ];
  };
  return (
    <span class="chips">
      {shown.map(chip(false))}
      {successes.map(chip(true))}
      {shown.length < names.length && (
        <button type="button" class="link number" onClick={() => setWhole(true)}>
          {more}
        </button>
      )}
    </span>
  );
}

/** What the events are, in words, to follow their names. */
export function EventWords({ names, describe }: Pick<EventNamesProps, "names" | "describe">) {
  if (!names.some((name) => describe?.(name))) return null;
  // One with no description keeps its place, or the set would read as fewer failures than it is.
  const words = names.map((name) => describe?.(name) || name);
  return (
    <span class="event-words muted">{words.map((text, at) => [at > 0 && " · ", <bdi key={at}>{text}</bdi>])}</span>
  );
}

/** One member of a list that is being edited. */
export function RemovableChip({ text, title, onRemove }: { text: string; title?: string; onRemove?: () => void }) {
  return (
    <span class={classes("chip", onRemove && "removable")} title={title || undefined}>
      <bdi>{text}</bdi>
      {onRemove && (
        <button type="button" aria-label={`Remove ${text}`} onClick={onRemove}>
          <X size={12} />
        </button>
      )}
    </span>
  );
}
