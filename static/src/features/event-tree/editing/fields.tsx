/** The fields of the selected cell. The inspector shows them all; a key opens one of them over the diagram. */
import { Plus, X } from "lucide-preact";
import { formatExpression } from "../../../model/expressions";
import { idOf, search } from "../../../model/names";
import type { Expression } from "../../../model/types";
import { doc, readOnly } from "../../../store/document";
import { edit } from "../../../store/edits";
import { NumberField, TextField } from "../../../ui/fields";
import { Picker, type Suggestion } from "../../../ui/picker";
import { ElementPicker, suggestElements } from "../../../workbench/views/element-picker";
import { ExpressionField } from "../../failure-data";
import type { Cell } from "../cells";
import { withSequence } from "../edits";
import {
  addEndState,
  changeBarrier,
  changeInitiator,
  changeTree,
  nameSequence,
  setHouse,
  setNewHouse,
  transferTargets,
  transferTo,
} from "./changes";
import { type PromptKind, sequenceAt, shownTree, treeId } from "./selection";

export interface CellFieldProps {
  cell: Cell;
  /** Called once a choice has been made from a list. */
  onPicked?: () => void;
}

// No id starts with one of these.
const [NEW, NONE] = ["+", "-"];

export const needsName = (name: string) => (name.trim() ? null : "Enter a name.");

/** The matches, and an offer to make what was typed: first, unless one of them starts that way. */
function orNew(found: Suggestion[], query: string, noun: string): Suggestion[] {
  const name = query.trim().slice(0, 500);
  const labels = found.map(({ label }) => label.toLowerCase());
  if (!name || labels.includes(name.toLowerCase())) return found;
  const offer = { id: NEW + name, label: name, detail: `New ${noun}`, icon: Plus };
  return labels[0]?.startsWith(name.toLowerCase()) ? [...found, offer] : [offer, ...found];
}

export function NameField({ cell }: CellFieldProps) {
  const id = treeId.value;
  const [{ barrier, stretch }, sequence] = [cell, sequenceAt(cell)];
  const rename = (name: string) => {
    if (stretch) nameSequence(id, stretch.address, sequence?.id ?? "", name);
    else if (barrier) changeBarrier(id, barrier.id, "Rename a barrier", { name });
    else changeInitiator(id, "Rename the initiating event", { name });
  };
  return (
    <TextField
      label={stretch ? "Sequence name" : barrier ? "Barrier name" : "Initiating event name"}
      value={(stretch ? sequence : (barrier ?? shownTree.value.initiator))?.name ?? ""}
      disabled={readOnly.value}
      validate={needsName}
      onCommit={(name) => rename(name.trim())}
    />
  );
}

export function LinkField({ cell: { barrier }, onPicked }: CellFieldProps) {
  const id = treeId.value;
  return (
    <ElementPicker
      label={barrier ? "Fails when this occurs" : "Gate or event"}
      value={barrier ? barrier.gate : shownTree.value.initiator?.centre}
      accept={(element) => !barrier || doc.value.events[element]?.type !== "initiating"}
      disabled={readOnly.value}
      onPick={(element) => {
        if (barrier) changeBarrier(id, barrier.id, "Link a barrier", { gate: element, probability: null });
        else changeInitiator(id, "Link the initiating event", { centre: element, frequency: null });
        onPicked?.();
      }}
    />
  );
}

/** A barrier's probability, or the initiating event's frequency. */
function quantityOf({ barrier }: Cell) {
  const id = treeId.value;
  const onChange = (value: Expression | null, options?: { amend: boolean }) => {
    if (barrier)
      changeBarrier(id, barrier.id, "Set a barrier's probability", { probability: value, gate: null }, options);
    else changeInitiator(id, "Set the initiating frequency", { frequency: value, centre: null }, options);
  };
  return { value: barrier ? barrier.probability : shownTree.value.initiator?.frequency, onChange };
}

/** The inspector's field for that quantity, which also takes a unit, a distribution or a parameter. */
export function QuantityField({ cell }: CellFieldProps) {
  return cell.barrier ? (
    <ExpressionField label="Probability of failing" dimension="probability" {...quantityOf(cell)} />
  ) : (
    <ExpressionField label="Frequency" dimension="frequency" {...quantityOf(cell)} />
  );
}

function PlainNumberField({ cell }: CellFieldProps) {
  const { value, onChange } = quantityOf(cell);
  return (
    <NumberField
      label={cell.barrier ? "Probability of failing" : "Frequency per year"}
      value={typeof value === "number" ? value : null}
      placeholder={value == null ? undefined : formatExpression(doc.value, value)}
      min={0}
      max={cell.barrier ? 1 : undefined}
      onCommit={onChange}
    />
  );
}

export function EndStateField({ cell, onPicked }: CellFieldProps) {
  const [id, sequence, states] = [treeId.value, sequenceAt(cell), doc.value.end_states];
  // So that Enter alone changes nothing.
  const ownFirst = (a: string, b: string) => Number(b === sequence?.end_state) - Number(a === sequence?.end_state);
  const suggest = (query: string) => [
    ...orNew(
      search([states], query, 50)
        .sort(query ? () => 0 : ownFirst)
        .map((key) => ({ id: key, label: states[key]?.name ?? "" })),
      query,
      "end state",
    ),
    ...(sequence?.end_state && !query ? [{ id: NONE, label: "No end state", icon: X }] : []),
  ];
  const choose = (choice: string) => {
    changeTree(id, "Set an end state", (tree, draft) => {
      const state = choice.startsWith(NEW) ? addEndState(draft, choice.slice(1)) : choice;
      return withSequence(tree, sequence?.id ?? "", { end_state: choice === NONE ? null : state });
    });
    onPicked?.();
  };
  return (
    <Picker
      label="End state"
      placeholder="Choose one, or type a new name"
      value={states[sequence?.end_state ?? ""]?.name}
      disabled={readOnly.value}
      search={suggest}
      onPick={choose}
    />
  );
}

export function SeverityField({
  id,
  label = "Severity",
  hideLabel,
}: {
  id: string;
  label?: string;
  hideLabel?: boolean;
}) {
  return (
    <NumberField
      {...{ label, hideLabel }}
      hint={!hideLabel && "0 is harmless. Risk is value times severity."}
      value={doc.value.end_states[id]?.severity}
      min={0}
      disabled={readOnly.value}
      onCommit={(severity) => edit("Set a severity", (draft) => draft.patch("end_states", id, { severity }))}
    />
  );
}

export function TransferField({ cell: { stretch }, onPicked }: CellFieldProps) {
  const [id, trees] = [treeId.value, doc.value.event_trees];
  const suggest = (query: string) => {
    const allowed = transferTargets(doc.value, id);
    const found = search([trees], query, 12, (key) => allowed.includes(key));
    return [
      ...found.map((key) => ({ id: key, label: trees[key]?.name ?? "" })),
      { id: NEW, label: "New event tree", icon: Plus },
    ];
  };
  return (
    <Picker
      label="Transfer to"
      placeholder="Another event tree"
      value={trees[stretch?.branch.transfer ?? ""]?.name}
      disabled={readOnly.value}
      search={suggest}
      onPick={(target) => {
        transferTo(id, stretch?.address ?? [], target === NEW ? undefined : target);
        onPicked?.();
      }}
    />
  );
}

export function HouseField({ cell: { stretch }, onPicked }: CellFieldProps) {
  const [id, model, address] = [treeId.value, doc.value, stretch?.address ?? []];
  const accept = (event: string) =>
    model.events[event]?.type === "house" && stretch?.branch.houses?.[event] === undefined;
  const suggest = (query: string) => {
    const found = suggestElements(model, query, { only: "events", accept });
    return idOf(model, query.trim()) ? found : orNew(found, query, "house event");
  };
  const choose = (choice: string) => {
    if (choice.startsWith(NEW)) setNewHouse(id, address, choice.slice(1));
    else setHouse(id, address, choice, !model.events[choice]?.state);
    onPicked?.();
  };
  return (
    <Picker label="Set a house event" placeholder="Choose one, or type a new name" search={suggest} onPick={choose} />
  );
}

export const FIELDS: Record<PromptKind, typeof NameField> = {
  name: NameField,
  link: LinkField,
  number: PlainNumberField,
  "end-state": EndStateField,
  transfer: TransferField,
  house: HouseField,
};
