import { api } from "../../api/client";
import { applyChanges, changedFields, type Fields, isRecord, subjectOf } from "../../model/changes";
import { formatExpression, isExpression } from "../../model/expressions";
import { elementOf } from "../../model/graph";
import type { Expression, Model } from "../../model/types";
import { outcome, type Side, settle } from "../../store/conflicts";
import { doc } from "../../store/document";
import { type Conflict, conflict } from "../../store/sync";
import { Button } from "../../ui/button";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { toast, toastError } from "../../ui/overlays/toast";

const MOST_ROWS = 30;
const MOST_LETTERS = 600;

const cutShort = (text: string) => (text.length > MOST_LETTERS ? `${text.slice(0, MOST_LETTERS)}…` : text);

function inWords(model: Model, value: unknown, field?: string): string {
  if (Array.isArray(value)) return value.map((item) => inWords(model, item)).join(", ") || "none";
  if (isRecord(value)) {
    if (field !== "attributes" && isExpression(value)) return formatExpression(model, value as Expression);
    const parts = Object.entries(value).filter(([key]) => !["model", "id", "name"].includes(key));
    const words = parts.map(([key, part]) => `${key.replaceAll("_", " ")} ${inWords(model, part, key)}`).join(", ");
    return typeof value.name === "string" ? value.name + (words && ` (${words})`) : words;
  }
  const text = String(value ?? "none");
  return (elementOf(model, text) ?? model.parameters[text] ?? model.end_states[text])?.name ?? text;
}

function prevailing(edit: Conflict["edit"], side: Side) {
  const draft = outcome(edit, side);
  const changes = draft.changes();
  return { changes, model: applyChanges(draft.base, changes) };
}

/** Where the model would differ, according to which side prevails. */
function differences({ edit }: Conflict) {
  const [mine, theirs] = [prevailing(edit, "mine"), prevailing(edit, "theirs")];
  const subjects = new Map([...theirs.changes, ...mine.changes].map((it) => [`${it.collection}/${it.id}`, it]));
  return [...subjects.values()].flatMap((subject) => {
    const [after, before] = [subjectOf(mine.model, subject), subjectOf(theirs.model, subject)];
    const name = subject.collection === "model" ? "The model" : String((after ?? before)?.name);
    const state = (side: Fields | null) => (side ? String(side.description ?? "Kept") : "Deleted");
    if (!after !== !before) return [{ what: name, mine: state(after), theirs: state(before) }];
    return changedFields({ before, after }).map((field) => ({
      what: `${name}, ${field.replaceAll("_", " ")}`,
      mine: cutShort(inWords(mine.model, after?.[field], field)),
      theirs: cutShort(inWords(theirs.model, before?.[field], field)),
    }));
  });
}

async function saveMineAsCopy({ edit }: Conflict): Promise<void> {
  const name = `${doc.value.name.slice(0, 480)} (my version)`;
  const { id } = await api.post<{ id: string }>("/models", { ...prevailing(edit, "mine").model, name });
  toast(`Your version is saved as “${name}”.`, { action: { label: "Open", run: () => open(`/models/${id}`) } });
}

function ConflictDialog({ clash, close }: { clash: Conflict; close: () => void }) {
  const rows = differences(clash);
  const who = clash.authors.join(" and ") || "Someone else";
  const choose = (side: Side) => {
    close();
    settle(clash.edit, side);
  };
  const footer = (
    <>
      <Button onClick={() => saveMineAsCopy(clash).then(() => choose("theirs"), toastError)}>
        Keep theirs, and mine as a copy
      </Button>
      <span class="grow" />
      <Button onClick={() => choose("theirs")}>Keep theirs</Button>
      <Button variant="primary" onClick={() => choose("mine")}>
        Keep mine
      </Button>
    </>
  );
  return (
    <Dialog wide title={`${who} changed the same thing`} onClose={close} footer={footer}>
      <p>{clash.message}</p>
      <table class="table conflict-table">
        <thead>
          <tr>
            <th scope="col">What differs</th>
            <th scope="col">Theirs</th>
            <th scope="col">Mine</th>
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MOST_ROWS).map(({ what, mine, theirs }) => (
            <tr>
              <th scope="row">{what}</th>
              <td dir="auto">{theirs}</td>
              <td dir="auto">{mine}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class="muted">
        {rows.length > MOST_ROWS && `There are ${rows.length - MOST_ROWS} more differences. `}
        Everything else from both of you is kept, and Undo gives you the other choice.
      </p>
    </Dialog>
  );
}

export function openConflict(): void {
  const clash = conflict.peek();
  if (clash) openDialog((close) => <ConflictDialog clash={clash} close={close} />);
}
