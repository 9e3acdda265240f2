import { Flag, Plus, Trash2 } from "lucide-preact";
import { deleteElements } from "../../../model/references";
import type { EndState } from "../../../model/types";
import { doc, readOnly } from "../../../store/document";
import { edit } from "../../../store/edits";
import { Button, IconButton } from "../../../ui/button";
import { EmptyState } from "../../../ui/feedback";
import { TextField } from "../../../ui/fields";
import { formatCount } from "../../../ui/format";
import { ViewFrame } from "../../../workbench/views/view-frame";
import { addEndState } from "./changes";
import { needsName, SeverityField } from "./fields";

function Row({ id, state }: { id: string; state: EndState }) {
  const { end_states: states, event_trees: trees } = doc.value;
  const uses = Object.values(trees).flatMap((tree) => tree.sequences?.filter((it) => it.end_state === id) ?? []);
  const change = (label: string, fields: Partial<EndState>) =>
    edit(label, (draft) => draft.patch("end_states", id, fields));
  const taken = (name: string) => Object.values(states).some((other) => other !== state && other.name === name.trim());
  const field = { hideLabel: true, disabled: readOnly.value };
  return (
    <tr>
      <td>
        <TextField
          {...field}
          label={`Name of ${state.name}`}
          value={state.name}
          validate={(name) => needsName(name) ?? (taken(name) ? "Another end state has this name." : null)}
          onCommit={(name) => change("Rename an end state", { name: name.trim() })}
        />
      </td>
      <td>
        <TextField
          {...field}
          multiline
          label={`Description of ${state.name}`}
          value={state.description ?? ""}
          onCommit={(description) => change("Describe an end state", { description })}
        />
      </td>
      <td>
        <SeverityField id={id} label={`Severity of ${state.name}`} hideLabel />
      </td>
      <td class="number" title={uses.map(({ name }) => name).join(", ")}>
        {formatCount(uses.length)}
      </td>
      <td>
        {!readOnly.value && (
          <IconButton
            icon={Trash2}
            label={`Delete ${state.name}`}
            onClick={() => edit("Delete an end state", (draft) => deleteElements(draft, "end_states", [id]))}
          />
        )}
      </td>
    </tr>
  );
}

export function EndStatesView() {
  const states = Object.entries(doc.value.end_states);
  const add = !readOnly.value && (
    <Button small icon={Plus} onClick={() => edit("Add an end state", (draft) => void addEndState(draft))}>
      Add end state
    </Button>
  );
  return (
    <ViewFrame
      title="End states"
      hint="Where sequences end. Severity is on any scale that starts at 0; risk is value times severity."
      actions={add}
    >
      {states.length ? (
        <table class="table end-states">
          <thead>
            <tr>
              <th>Name</th>
              <th>Description</th>
              <th>Severity</th>
              <th class="number">Sequences</th>
              <th>
                <span class="visually-hidden">Delete</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {states.map(([id, state]) => (
              <Row key={id} id={id} state={state} />
            ))}
          </tbody>
        </table>
      ) : (
        <EmptyState icon={Flag} title="No end states yet">
          Add one here, or select a sequence in an event tree and type its end state’s name.
        </EmptyState>
      )}
    </ViewFrame>
  );
}
