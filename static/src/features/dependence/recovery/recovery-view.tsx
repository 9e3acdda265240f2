import "../dependence.css";
import { Pencil, Plus } from "lucide-preact";
import { nameOf } from "../../../model/graph";
import type { Dependency } from "../../../model/types";
import { doc, readOnly } from "../../../store/document";
import { edit } from "../../../store/edits";
import { Button, IconButton } from "../../../ui/button";
import { NumberField } from "../../../ui/fields";
import { plural } from "../../../ui/format";
import { Value } from "../../../ui/value";
import { eventLinks } from "../../../workbench/analyses/lighting";
import { EventNames } from "../../../workbench/results/event-names";
import { ResultTable } from "../../../workbench/results/result-table";
import { ProblemsOf } from "../../../workbench/views/element-cards";
import { EventsField, WordsField } from "../../../workbench/views/list-fields";
import { ViewFrame } from "../../../workbench/views/view-frame";
import { editDependency, jointHep } from "./dependency-dialog";
import { eventsMatching, markedByPattern, markedSingly, recoveryCount } from "./recovery-marks";

export function markRecovery(ids: string[], recovery: boolean): void {
  edit(recovery ? "Mark as recovery" : "Unmark as recovery", (draft) => {
    for (const id of ids) draft.patch("events", id, { recovery });
  });
}

const namesOf = (ids: Iterable<string>) => [...ids].map((id) => nameOf(doc.value, id));

function Marks() {
  const [singly, matched] = [markedSingly.value, markedByPattern.value];
  const remark = (next: string[]) => {
    const added = next.filter((id) => !singly.includes(id));
    markRecovery(added.length ? added : singly.filter((id) => !next.includes(id)), added.length > 0);
  };
  return (
    <section class="card element-card stack">
      <h3>{plural(recoveryCount.value, "recovery event")}</h3>
      <div class="card-columns">
        <WordsField
          label="Marked by pattern"
          adder="Add a pattern"
          hint="Such as OA-*. Capitals matter; * is any text, and ? is one character."
          detail={(pattern) => `matches ${plural(eventsMatching(pattern).length, "event")}`}
          value={doc.value.recovery_patterns}
          onChange={(patterns) =>
            edit("Change the recovery patterns", (draft) => draft.patchModel({ recovery_patterns: patterns }))
          }
        />
        <EventsField label="Marked singly" adder="Mark an event" value={singly} onChange={remark} />
      </div>
      {matched.size > 0 && <EventNames names={namesOf(matched.keys())} most={14} {...eventLinks} />}
    </section>
  );
}

function Dependencies() {
  const rows = Object.entries(doc.value.dependencies);
  const basis = ({ joint, levels = [] }: Dependency) => (typeof joint === "number" ? "typed in" : levels.join(", "));
  return (
    <section class="card element-card stack">
      <div class="row">
        <h3 class="grow">Dependence</h3>
        {!readOnly.value && (
          <Button small icon={Plus} onClick={() => editDependency({})}>
            Add combination
          </Button>
        )}
      </div>
      <NumberField
        class="narrow-field"
        label="Floor under every joint HEP"
        placeholder="None"
        min={0}
        max={1}
        disabled={readOnly.value}
        value={doc.value.hep_floor}
        onCommit={(floor) => edit("Change the floor of joint HEPs", (draft) => draft.patchModel({ hep_floor: floor }))}
      />
      {rows.length === 0 ? (
        <p class="muted">
          Press Analyse to find the combinations. Then click a combination's joint HEP to give it dependence levels.
        </p>
      ) : (
        <div>
          <ResultTable
            noun="dependencies"
            pageSize={20}
            rows={rows}
            columns={[
              {
                label: "Actions, in order",
                wide: true,
                cell: ([id, { events }]) => (
                  <>
                    <EventNames names={namesOf(events)} describe={eventLinks.describe} />
                    <ProblemsOf id={id} />
                  </>
                ),
              },
              { label: "Levels", cell: ([, dependency]) => <span class="number">{basis(dependency)}</span> },
              { label: "Joint HEP", number: true, cell: ([, dependency]) => <Value value={jointHep(dependency)} /> },
              !readOnly.value && {
                label: "Change",
                number: true,
                cell: ([id, { name }]) => (
                  <IconButton small icon={Pencil} label={`Change ${name}`} onClick={() => editDependency({ id })} />
                ),
              },
            ]}
          />
        </div>
      )}
    </section>
  );
}

export function RecoveryView() {
  return (
    <ViewFrame title="Recovery" hint="Operator actions, and how they depend on each other.">
      <Marks />
      <Dependencies />
    </ViewFrame>
  );
}
