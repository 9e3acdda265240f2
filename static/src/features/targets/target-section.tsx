/** A gate's target, in the inspector. */

import { useState } from "preact/hooks";
import { optionsOf } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { live } from "../../store/live";
import { Button } from "../../ui/button";
import { Checkbox, NumberField, Select } from "../../ui/fields";
import { FREQUENCY_UNITS, type FrequencyUnit } from "../../ui/meaning";
import type { Target } from "../../ui/verdict";
import { VerdictBadge } from "../../workbench/results/over-time";
import { FoldedSection } from "../../workbench/views/inspector-section";
import { changeBasis } from "../time";
import { PRESETS, presetOf } from "./presets";

const KINDS = { probability: "probability", ...FREQUENCY_UNITS, "per-flight-hour": "per flight hour" };
type Kind = keyof typeof KINDS;

const kindOf = ({ quantity, unit = "per-hour" }: Target): Kind => (quantity === "frequency" ? unit : quantity);

function ofKind(kind: Kind, limit: number, average?: boolean): Target {
  if (kind === "per-flight-hour") return { quantity: kind, limit };
  if (kind === "probability") return { quantity: kind, limit, average };
  return { quantity: "frequency", limit, unit: kind === "per-hour" ? undefined : (kind as FrequencyUnit), average };
}

/** What a typed limit is, until the user says otherwise: the same as the gate's value. */
function likelyKind(id: string): Kind {
  if (doc.value.basis === "flight") return "per-flight-hour";
  return live.value?.gates[id]?.measure === "frequency" ? "per-year" : "probability";
}

function Outcome({ id, target }: { id: string; target: Target }) {
  const verdict = live.value?.verdicts[id];
  if (!verdict) return null;
  const needed = target.quantity === "per-flight-hour" ? "flight" : "average";
  const mends = verdict.reason?.includes("basis") && doc.value.basis !== needed && !readOnly.value;
  return (
    <div class="row wrap">
      <VerdictBadge verdict={verdict} />
      {mends && (
        <Button small onClick={() => changeBasis(needed)}>
          {needed === "flight" ? "Give values per flight hour" : "Use the average"}
        </Button>
      )}
    </div>
  );
}

const [NONE, OWN] = ["None", "A limit of your own"];

export function TargetSection({ id }: { id: string }) {
  const [intended, intend] = useState<Kind>();
  const [{ name, target } = { name: "", target: null }, disabled] = [doc.value.gates[id], readOnly.value];
  if (disabled && !target) return null;
  const set = (next: Target | null) =>
    edit(`Change the target of ${name}`, (draft) => draft.patch("gates", id, { target: next }));
  const kind = target ? kindOf(target) : (intended ?? likelyKind(id));
  const average = target ? target.average : doc.value.basis === "average";
  const chosen = target ? (presetOf(target) ?? OWN) : NONE;
  return (
    <FoldedSection title="Target" inUse={!!target}>
      <Select
        label="From a standard"
        disabled={disabled}
        value={chosen}
        options={[NONE, ...(chosen === OWN ? [OWN] : []), ...Object.keys(PRESETS)].map((label) => ({
          value: label,
          label,
        }))}
        onChange={(next) => next !== OWN && set(PRESETS[next] ?? null)}
      />
      <div class="field-pair">
        <NumberField
          label="Limit"
          positive
          max={kind === "probability" ? 1 : undefined}
          disabled={disabled}
          value={target?.limit}
          onCommit={(limit) => set(limit === null ? null : ofKind(kind, limit, average))}
        />
        <Select
          label="Unit of the limit"
          disabled={disabled}
          value={kind}
          options={optionsOf(KINDS)}
          onChange={(next) => (target ? set(ofKind(next, target.limit, average)) : intend(next))}
        />
      </div>
      {target && kind !== "per-flight-hour" && chosen === OWN && (
        <Checkbox
          label="It is for the average over time"
          disabled={disabled}
          checked={!!average}
          onChange={(on) => set({ ...target, average: on })}
        />
      )}
      {target && <Outcome id={id} target={target} />}
    </FoldedSection>
  );
}
