import "./cases.css";
import { Eye, X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { formatExpression } from "../../model/expressions";
import { countOf } from "../../model/indexes";
import { compareNames, search } from "../../model/names";
import type { Case, Failure, ModelEvent } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { caseId, openView, shownGate } from "../../store/view";
import { Button, IconButton } from "../../ui/button";
import { Select } from "../../ui/fields";
import { Picker } from "../../ui/picker";
import { goTo } from "../../workbench/navigation/go-to";
import { usePage } from "../../workbench/results/cut-sets/pager";
import type { CardProps } from "../../workbench/views/element-cards";
import { ElementPicker } from "../../workbench/views/element-picker";
import { ExpressionField, FailureFields } from "../failure-data";
import { overriddenEvents, stateWords } from "./overrides";

type Props = CardProps<"cases">;

const PAGE_SIZE = 20;

const without = <T,>(entries: Record<string, T> = {}, ids: string[]): Record<string, T> =>
  Object.fromEntries(Object.entries(entries).filter(([id]) => !ids.includes(id)));

/** The members of a CCF group must agree, so new failure data for one are for all. */
function sharingData(id: string): string[] {
  const group = Object.values(doc.value.ccf_groups).find(({ members }) => members?.includes(id));
  return group?.members && !group.on_rates ? group.members : [id];
}

function withFailure({ states, failures }: Case, id: string, failure: Failure): Partial<Case> {
  const alike = Object.fromEntries(sharingData(id).map((member) => [member, failure]));
  return { states: without(states, [id]), failures: { ...failures, ...alike } };
}

const withState = ({ states, failures }: Case, id: string, state: boolean | null): Partial<Case> => ({
  states: state === null ? without(states, [id]) : { ...states, [id]: state },
  failures: without(failures, sharingData(id)),
});

const ownFailure = ({ type, failure }: ModelEvent): Failure =>
  failure ?? (type === "initiating" ? { model: "frequency", frequency: 1 } : { model: "probability", probability: 0 });

function Override({
  name,
  note,
  onRemove,
  children,
}: {
  name: string;
  note?: string;
  onRemove: () => void;
  children: ComponentChildren;
}) {
  return (
    <li class="override">
      <div class="override-name" title={note}>
        <bdi>{name}</bdi> <bdi class="muted">{note}</bdi>
      </div>
      <div class="override-fields">{children}</div>
      {!readOnly.value && (
        <IconButton small icon={X} label={`Leave ${name} as it is in the model`} onClick={onRemove} />
      )}
    </li>
  );
}

function EventOverride({ element, change, event: id }: Props & { event: string }) {
  const event = doc.value.events[id];
  if (!event) return null;
  const [state, failure] = [element.states?.[id], element.failures?.[id]];
  const [whenTrue, whenFalse] = stateWords(event);
  const options = [
    { value: "true", label: whenTrue },
    { value: "false", label: whenFalse },
    ...(event.type === "house" ? [] : [{ value: "data", label: "Other failure data" }]),
  ];
  const choose = (choice: string) =>
    change(choice === "data" ? withFailure(element, id, ownFailure(event)) : withState(element, id, choice === "true"));
  const chosen = typeof state === "boolean" ? String(state) : "data";
  return (
    <Override name={event.name} note={event.description} onRemove={() => change(withState(element, id, null))}>
      <Select
        hideLabel
        label={`${event.name} in this case`}
        disabled={readOnly.value}
        value={chosen}
        options={options}
        onChange={choose}
      />
      {chosen === "data" && failure && (
        <FailureFields
          failure={failure}
          disabled={readOnly.value}
          initiating={event.type === "initiating"}
          onChange={(next, options) => next && change(withFailure(element, id, next), options)}
        />
      )}
    </Override>
  );
}

function ParameterOverride({
  element: { parameter_values: values },
  change,
  parameter: id,
}: Props & { parameter: string }) {
  const parameter = doc.value.parameters[id];
  if (!parameter) return null;
  const own = parameter.value ?? null;
  const note = own === null ? undefined : `is ${formatExpression(doc.value, own)} in the model`;
  return (
    <Override name={parameter.name} note={note} onRemove={() => change({ parameter_values: without(values, [id]) })}>
      <ExpressionField
        hideLabel
        required
        label={`${parameter.name} in this case`}
        dimension="any"
        ofParameter={id}
        value={values?.[id]}
        onChange={(value, options) =>
          value !== null && change({ parameter_values: { ...values, [id]: value } }, options)
        }
      />
    </Override>
  );
}

function Adders({ element, change }: Props) {
  const { events, parameters } = doc.value;
  const [taken, values] = [overriddenEvents(element), element.parameter_values ?? {}];
  const findParameters = (query: string) =>
    search([parameters], query, 12, (id) => !Object.hasOwn(values, id)).map((id) => ({
      id,
      label: parameters[id]?.name ?? "",
      detail: parameters[id]?.description,
    }));
  const addEvent = (id: string) => change(withState(element, id, !(events[id]?.type === "house" && events[id].state)));
  return (
    <>
      <ElementPicker
        hideLabel
        only="events"
        label="Override an event"
        placeholder="Override an event…"
        accept={(id) => !taken.includes(id)}
        onPick={addEvent}
      />
      {countOf(parameters) > 0 && (
        <Picker
          hideLabel
          label="Override a parameter"
          placeholder="Override a parameter…"
          search={findParameters}
          onPick={(id) => change({ parameter_values: { ...values, [id]: parameters[id]?.value ?? 0 } })}
        />
      )}
    </>
  );
}

function showOnDiagram(id: string): void {
  caseId.value = id;
  const [eventTree] = Object.keys(doc.value.event_trees);
  if (shownGate.value) openView({ kind: "gate", id: shownGate.value });
  else if (eventTree) goTo("event_trees", eventTree);
}

export function CaseCard(props: Props) {
  const { id, element } = props;
  const nameOf = (event: string) => doc.value.events[event]?.name ?? "";
  const events = overriddenEvents(element).sort((a, b) => compareNames(nameOf(a), nameOf(b)));
  const page = usePage(events, "overrides", PAGE_SIZE);
  return (
    <>
      <ul class="overrides">
        {page.items.map((event) => (
          <EventOverride key={event} {...props} event={event} />
        ))}
        {Object.keys(element.parameter_values ?? {}).map((parameter) => (
          <ParameterOverride key={`parameter ${parameter}`} {...props} parameter={parameter} />
        ))}
      </ul>
      <div class="row wrap">
        {!readOnly.value && <Adders {...props} />}
        <span class="grow" />
        {page.pager}
        <Button small icon={Eye} onClick={() => showOnDiagram(id)}>
          Show on the diagram
        </Button>
      </div>
    </>
  );
}
