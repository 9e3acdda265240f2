import { remembered } from "../../model/graph";
import type { Model } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { TextField } from "../../ui/fields";

export interface Sourced {
  data_source?: string;
  data_notes?: string;
}

const SOURCED = ["events", "parameters", "component_types", "ccf_groups"] as const;
export type SourcedCollection = (typeof SOURCED)[number];

export const isSourced = (collection: string): collection is SourcedCollection =>
  SOURCED.some((it) => it === collection);

const MOST_SUGGESTED = 50;

/** Remembered for each collection, so that an edit to a gate has none of them read again. */
const sourcesOf = remembered((elements: Record<string, Sourced>) =>
  Object.values(elements).flatMap((it) => it.data_source || []),
);

const sourcesIn = remembered((model: Model) =>
  [...new Set(SOURCED.flatMap((name) => sourcesOf(model[name])))].slice(0, MOST_SUGGESTED),
);

interface SourceFieldsProps {
  of: Sourced;
  change: (fields: Sourced) => void;
  /** The source that stands for it, if its data are not its own. */
  inherited?: string;
}

export function SourceFields({ of, change, inherited }: SourceFieldsProps) {
  return (
    <>
      <TextField
        label="Source"
        placeholder={inherited === undefined ? "Handbook, edition and page" : "None given"}
        disabled={readOnly.value || inherited !== undefined}
        value={inherited ?? of.data_source ?? ""}
        suggestions={sourcesIn(doc.value)}
        onCommit={(text) => change({ data_source: text.trim() })}
      />
      <TextField
        multiline
        label="Notes on the data"
        disabled={readOnly.value}
        value={of.data_notes ?? ""}
        onCommit={(text) => change({ data_notes: text })}
      />
    </>
  );
}

/** On a card: folded away until there is something in them. */
export function CardSource({ of, change }: SourceFieldsProps) {
  return (
    <details class="card-source" open={!!(of.data_source || of.data_notes) || undefined}>
      <summary class="field-label">Where the data come from</summary>
      <div class="card-columns">
        <SourceFields of={of} change={change} />
      </div>
    </details>
  );
}
