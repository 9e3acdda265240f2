/** Delete terms and recovery rules: Open-PSA's substitutions. */
import { Replace } from "lucide-preact";
import { nameOf } from "../../model/graph";
import { optionsOf, type Substitution } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { Notice } from "../../ui/feedback";
import { NumberField, Select } from "../../ui/fields";
import { type CardProps, ElementCards } from "../../workbench/views/element-cards";
import { ElementPicker } from "../../workbench/views/element-picker";
import { canFail, EventsField } from "../../workbench/views/list-fields";

const KINDS = { delete: "Delete term (mutually exclusive events)", add: "Recovery rule (add an event)" };

function sentence({ events = [], minimum, source = [], target }: Substitution): string {
  const names = (ids: string[]) => new Intl.ListFormat("en-GB").format(ids.map((id) => nameOf(doc.value, id)));
  const held = minimum && minimum < events.length ? `at least ${minimum} of ${names(events)}` : names(events);
  if (!target) return `A cut set that holds ${held} is deleted.`;
  return `A cut set that holds ${held} gains ${names([target])}${source.length ? `, and loses ${names(source)}` : ""}.`;
}

function RuleCard({ element: rule, change }: CardProps<"substitutions">) {
  const adds = Boolean(rule.target || rule.draft);
  const disabled = readOnly.value;
  const choose = (kind: keyof typeof KINDS) => change({ target: null, source: [], draft: kind === "add" });
  return (
    <>
      <div class="card-columns">
        <div class="stack">
          <Select
            label="Kind"
            disabled={disabled}
            value={adds ? "add" : "delete"}
            options={optionsOf(KINDS)}
            onChange={choose}
          />
          {adds && (
            <ElementPicker
              only="events"
              label="Event to add"
              disabled={disabled}
              value={rule.target}
              accept={(id) => canFail(doc.value.events[id])}
              onPick={(target) => change({ target, draft: !target })}
            />
          )}
          {rule.target && (
            <EventsField
              label="Events to take out"
              adder="Take out an event"
              value={rule.source}
              onChange={(source) => change({ source })}
            />
          )}
        </div>
        <div class="stack">
          <EventsField
            label="In cut sets that hold"
            adder="Add an event"
            value={rule.events}
            accept={(id) => doc.value.events[id]?.type !== "house"}
            onChange={(events) => change({ events })}
          />
          <NumberField
            integer
            class="narrow-field"
            label="At least this many of them"
            placeholder="All"
            min={1}
            max={1e6}
            disabled={disabled}
            value={rule.minimum}
            onCommit={(minimum) => change({ minimum })}
          />
        </div>
      </div>
      {adds && !rule.target && <Notice tone="warning">Choose the event to add.</Notice>}
      {!!rule.events?.length && (!adds || rule.target) && <p class="muted">{sentence(rule)}</p>}
    </>
  );
}

export function RulesView({ id }: { id: string }) {
  return (
    <ElementCards
      collection="substitutions"
      title="Cut set rules"
      icon={Replace}
      hint="Delete terms and recovery rules."
      empty="A delete term drops the cut sets whose events cannot occur together, such as both trains in maintenance. A recovery rule adds an event to the cut sets that it matches."
      focus={id}
      stem="Rule "
      Card={RuleCard}
    />
  );
}
