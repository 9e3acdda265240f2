/** The editable rows of the LOPA sheet. Each is a line of a bow-tie, so an edit here shows there. */
import { X } from "lucide-preact";
import { type Line, subjectName } from "../../model/bow-ties";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { IconButton } from "../../ui/button";
import { TextField } from "../../ui/fields";
import { Value } from "../../ui/value";
import * as bowTie from "../bow-tie";
import { LayerFigures, ResultCells, type Scenario } from "./figures";

export const typedName = (text: string): string => text.trim().replace(/\s+/g, " ").slice(0, 450);

export function NameField({ label, value, save }: { label: string; value: string; save: (name: string) => void }) {
  return (
    <TextField
      hideLabel
      multiline
      {...{ label, value }}
      class="grow"
      disabled={readOnly.value}
      validate={(name) => (name.trim() ? null : "Enter a name.")}
      onCommit={(name) => save(typedName(name))}
    />
  );
}

/** An empty field that adds what is typed into it. */
export function AddField(props: {
  label: string;
  placeholder: string;
  suggestions?: string[];
  add: (name: string) => void;
}) {
  if (readOnly.value) return null;
  return (
    <TextField
      hideLabel
      class="lopa-add"
      value=""
      {...props}
      onCommit={(name) => name.trim() && props.add(typedName(name))}
    />
  );
}

/** A field for a plain number. A fault tree's value is shown, and leads to the bow-tie. */
function NumberCell(props: {
  kind: "threat" | "barrier";
  id: string;
  name: string;
  line: Line;
  value?: number | null;
  measure?: string;
}) {
  const { kind, id, name, line } = props;
  const slot = bowTie.numberOf({ kind, id });
  if (slot)
    return (
      <bowTie.SlotField hideLabel placeholder=" " class="lopa-number" slot={slot} label={`${slot.label} of ${name}`} />
    );
  const open = () => bowTie.openBowTie(line.tree, kind === "threat" ? bowTie.keyOf(line) : bowTie.keyOf(line, id));
  return (
    <button
      type="button"
      class="lopa-number lopa-computed"
      aria-description="Computed. Opens it in its bow-tie"
      onClick={open}
    >
      <Value value={props.value} measure={props.measure} />
    </button>
  );
}

function Layers({ line, modifier, scenario, of }: { line: Line; modifier: boolean; scenario?: Scenario; of: string }) {
  const { barriers } = doc.value;
  const noun = modifier ? "modifier" : "layer";
  const isOfKind = (id: string) => !!barriers[id]?.modifier === modifier;
  const others = Object.keys(barriers).filter((id) => isOfKind(id) && !line.barriers.includes(id));
  const remove = (id: string) =>
    edit(`Remove a ${noun}`, (draft) => {
      bowTie.removeBarrier(draft, line, id);
      bowTie.dropUnused(draft, [id]);
    });
  return (
    <>
      {line.barriers.filter(isOfKind).map((id) => {
        const name = barriers[id]?.name ?? "";
        return (
          <div key={id} class="lopa-layer row">
            <NameField
              label={`Name of ${name}`}
              value={name}
              save={(next) => edit(`Rename a ${noun}`, (draft) => bowTie.renameBarrier(draft, id, next))}
            />
            <NumberCell
              kind="barrier"
              {...{ id, name, line }}
              value={scenario?.layers.find((layer) => layer.id === id)?.value}
            />
            {!readOnly.value && (
              <IconButton small icon={X} label={`Take ${name} off ${of}`} onClick={() => remove(id)} />
            )}
          </div>
        );
      })}
      <AddField
        label={`Add a ${noun} to ${of}`}
        placeholder={`+ ${noun}`}
        suggestions={others.map((id) => barriers[id]?.name ?? "")}
        add={(name) =>
          edit(
            `Add a ${noun}`,
            (draft) => void bowTie.placeBarrier(draft, line, bowTie.barrierNamed(draft, name, modifier)),
          )
        }
      />
    </>
  );
}

export function CauseRow({ line, scenario, measure }: { line: Line; scenario?: Scenario; measure?: string }) {
  const name = subjectName(doc.value, line);
  return (
    <tr>
      <td>
        <NameField
          label={`Name of ${name}`}
          value={name}
          save={(next) => edit("Rename a cause", (draft) => bowTie.renameSubject(draft, line, next))}
        />
      </td>
      <td>
        <NumberCell kind="threat" id={line.subject} {...{ name, line, measure }} value={scenario?.frequency} />
      </td>
      <td>
        <Layers {...{ line, scenario }} of={name} modifier={false} />
      </td>
      <td>
        <Layers {...{ line, scenario }} of={name} modifier />
      </td>
      <ResultCells {...{ scenario, measure }} />
      <td>
        {!readOnly.value && (
          <IconButton
            small
            icon={X}
            label={`Remove ${name} from its bow-tie`}
            onClick={() => edit("Remove a cause", (draft) => bowTie.removeLine(draft, line))}
          />
        )}
      </td>
    </tr>
  );
}

/** What follows the top event. With no line, that is an event tree. */
export function EveryCauseRow({ line, scenario, of }: { line?: Line; scenario?: Scenario; of: string }) {
  return (
    <tr class="lopa-every">
      <th scope="row" colSpan={2}>
        Then, for every cause
      </th>
      <td>{line && <Layers {...{ line, scenario, of }} modifier={false} />}</td>
      <td>
        {line && <Layers {...{ line, scenario, of }} modifier />}
        <LayerFigures layers={scenario?.layers.filter(({ kind }) => kind === "event-tree") ?? []} />
      </td>
      <td colSpan={4} />
    </tr>
  );
}
