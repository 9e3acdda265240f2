/** The joint HEP of one combination: THERP levels (NUREG/CR-1278), or a figure typed in. */
import "../dependence.css";
import { ArrowUp, Trash2, X } from "lucide-preact";
import { useState } from "preact/hooks";
import { equal } from "../../../model/changes";
import { nameOf } from "../../../model/graph";
import { type Dependency, optionsOf } from "../../../model/types";
import { doc } from "../../../store/document";
import { edit } from "../../../store/edits";
import { live } from "../../../store/live";
import { Button, IconButton } from "../../../ui/button";
import { Notice } from "../../../ui/feedback";
import { NumberField, Select } from "../../../ui/fields";
import { Dialog, openDialog } from "../../../ui/overlays/dialog";
import { Value } from "../../../ui/value";
import { EventWords } from "../../../workbench/results/event-names";
import { Facts } from "../../../workbench/results/solution-summary";
import { deleteOne } from "../../../workbench/views/element-cards";
import { ElementPicker } from "../../../workbench/views/element-picker";
import { isRecovery } from "./recovery-marks";

type Level = NonNullable<Dependency["levels"]>[number];

const LEVELS: Record<Level, string> = {
  zero: "Zero",
  low: "Low",
  moderate: "Moderate",
  high: "High",
  complete: "Complete",
};
/** The share of the time that an action simply fails along with the one before. */
const COUPLING: Record<Level, number> = { zero: 0, low: 1 / 20, moderate: 1 / 7, high: 1 / 2, complete: 1 };

/** Each action's HEP, and its HEP given that those before it have failed. Unknown ones are NaN. */
function conditionalHeps({ events, levels = [] }: Dependency) {
  return events.map((id, at) => {
    const [own, coupling] = [live.value?.events[id]?.value ?? NaN, COUPLING[levels[at - 1] ?? "zero"]];
    return { own, conditional: coupling + (1 - coupling) * own };
  });
}

const known = (value: number) => (Number.isNaN(value) ? null : value);
const product = (values: number[]) => values.reduce((a, b) => a * b, 1);

export const jointHep = (dependency: Dependency): number | null =>
  known(
    Math.max(
      doc.value.hep_floor ?? 0,
      dependency.joint ?? product(conditionalHeps(dependency).map((hep) => hep.conditional)),
    ),
  );

export function dependencyOf(events: readonly string[]): string | undefined {
  const same = (other: string[]) => other.length === events.length && other.every((id) => events.includes(id));
  return Object.entries(doc.value.dependencies).find(([, dependency]) => same(dependency.events))?.[0];
}

const titleOf = (events: string[]) => [...events.map((id) => nameOf(doc.value, id)).join(", ")].slice(0, 250).join("");

interface DependencyProps {
  /** The stored dependency to change. Without one, a new one starts from `events`. */
  id?: string;
  events?: string[];
  onSaved?: () => void;
}

function DependencyDialog({ id, events: first = [], onSaved, close }: DependencyProps & { close: () => void }) {
  const stored = doc.value.dependencies[id ?? ""];
  const [dependency, setDependency] = useState<Dependency>(stored ?? { name: "", events: first });
  const [opened] = useState(stored);
  const overtaken = !equal(opened, stored);
  const { events, joint } = dependency;
  const levels = events.slice(1).map((_, at) => dependency.levels?.[at] ?? "zero");
  const heps = conditionalHeps(dependency);
  const change = (fields: Partial<Dependency>) => setDependency((now) => ({ ...now, ...fields }));
  const twin = events.length > 1 && (dependencyOf(events) ?? id) !== id;

  const finish = (done: boolean) => {
    if (!done) return;
    close();
    onSaved?.();
  };
  const save = (click: MouseEvent & { currentTarget: HTMLElement }) => {
    const refused = click.currentTarget.closest("dialog")?.querySelector<HTMLElement>('[aria-invalid="true"]');
    if (refused) return refused.focus();
    const named = stored && stored.name !== titleOf(stored.events);
    const element = { ...dependency, levels, name: named ? stored.name : titleOf(events) };
    finish(
      edit(
        "Set a dependence",
        (draft) => void (id ? draft.put("dependencies", id, element) : draft.add("dependencies", element)),
      ),
    );
  };
  const footer = (
    <>
      {id && (
        <Button variant="danger" icon={Trash2} onClick={() => finish(deleteOne("dependencies", id))}>
          Remove
        </Button>
      )}
      <span class="grow" />
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" disabled={events.length < 2 || twin} onClick={save}>
        {overtaken ? "Replace theirs" : "Save"}
      </Button>
    </>
  );
  return (
    <Dialog class="dependency-dialog" title="Dependence among actions" onClose={close} footer={footer}>
      <p class="muted">
        Put the actions in the order that they are taken, and say how much each depends on the one before.
      </p>
      {events.length > 0 && (
        <table class="table" aria-label="Actions">
          <thead>
            <tr>
              <th scope="col">Action</th>
              <th scope="col" class="number">
                HEP
              </th>
              <th scope="col">Dependence</th>
              <th scope="col" class="number">
                Conditional
              </th>
              <td />
            </tr>
          </thead>
          <tbody>
            {events.map((event, at) => {
              const name = nameOf(doc.value, event);
              return (
                <tr key={event}>
                  <td>
                    <bdi>{name}</bdi>{" "}
                    <EventWords names={[event]} describe={(key) => doc.value.events[key]?.description} />
                  </td>
                  <td class="number">
                    <Value value={known(heps[at]?.own ?? NaN)} />
                  </td>
                  <td>
                    {at ? (
                      <Select
                        hideLabel
                        label={`Dependence of ${name}`}
                        disabled={typeof joint === "number"}
                        value={levels[at - 1] ?? "zero"}
                        options={optionsOf(LEVELS)}
                        onChange={(level) => change({ levels: levels.with(at - 1, level) })}
                      />
                    ) : (
                      <span class="muted">First</span>
                    )}
                  </td>
                  <td class="number">
                    <Value value={typeof joint === "number" ? null : known(heps[at]?.conditional ?? NaN)} />
                  </td>
                  <td class="number">
                    <IconButton
                      small
                      icon={ArrowUp}
                      label={`Take ${name} earlier`}
                      disabled={!at}
                      onClick={() => change({ events: events.toSpliced(at, 1).toSpliced(at - 1, 0, event) })}
                    />
                    <IconButton
                      small
                      icon={X}
                      label={`Leave out ${name}`}
                      onClick={() =>
                        change({ events: events.toSpliced(at, 1), levels: levels.toSpliced(Math.max(0, at - 1), 1) })
                      }
                    />
                  </td>
                </tr>
              );
            })}
          </tbody>
        </table>
      )}
      <div class="field-pair">
        <ElementPicker
          only="events"
          label="Add an action"
          placeholder="A recovery event"
          accept={(event) => isRecovery(event) && !events.includes(event)}
          onPick={(event) => change({ events: [...events, event] })}
        />
        <NumberField
          label="Or type the joint HEP"
          placeholder="From the levels"
          min={0}
          max={1}
          value={joint}
          onCommit={(value) => change({ joint: value })}
        />
      </div>
      {overtaken && (
        <Notice tone="warning">
          Someone has changed this dependence since you opened it. Cancel to keep their change.
        </Notice>
      )}
      {twin && <Notice tone="warning">This combination already has a dependence.</Notice>}
      {events.length > 1 && (
        <Facts
          facts={[
            ["If independent", <Value key="independent" value={known(product(heps.map((hep) => hep.own)))} />],
            [
              doc.value.hep_floor ? "Joint HEP, with the floor" : "Joint HEP",
              <Value key="joint" value={jointHep(dependency)} />,
            ],
          ]}
        />
      )}
    </Dialog>
  );
}

export function editDependency(props: DependencyProps): void {
  openDialog((close) => <DependencyDialog {...props} close={close} />);
}
