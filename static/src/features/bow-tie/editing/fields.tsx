/** The fields that the inspector, the register and the LOPA sheet share. */
import type { SharedBarrier } from "../../../model/types";
import { doc, readOnly } from "../../../store/document";
import { edit } from "../../../store/edits";
import { type FieldProps, NumberField, Select, TextField } from "../../../ui/fields";
import { CHOICES, FACETS, type Facet } from "../facets";
import type { NumberSlot } from "./commands";

export const changeBarrier = (id: string, fields: Partial<SharedBarrier>): boolean =>
  edit("Change a barrier", (draft) => draft.patch("barriers", id, fields));

export const needsName = (name: string): string | null => (name.trim() ? null : "Enter a name.");

export function FacetField({ id, facet, ...rest }: { id: string; facet: Facet } & Partial<FieldProps>) {
  const value = doc.value.barriers[id]?.[facet] ?? "";
  const field = { label: FACETS[facet], disabled: readOnly.value, value, ...rest };
  if (facet === "standard")
    return <TextField {...field} multiline onCommit={(standard) => changeBarrier(id, { standard })} />;
  if (facet === "owner") {
    const owners = [...new Set(Object.values(doc.value.barriers).flatMap(({ owner }) => owner || []))];
    return (
      <TextField {...field} suggestions={owners} onCommit={(owner) => changeBarrier(id, { owner: owner.trim() })} />
    );
  }
  const options = Object.entries({ "": "–", ...CHOICES[facet] }).map(([value, label]) => ({ value, label }));
  return <Select {...field} options={options} onChange={(chosen) => changeBarrier(id, { [facet]: chosen || null })} />;
}

export function SlotField({
  slot: { label, value, range, set },
  ...rest
}: { slot: NumberSlot; placeholder?: string } & Partial<FieldProps>) {
  return <NumberField {...{ label, value }} {...range} disabled={readOnly.value} onCommit={set} {...rest} />;
}
