/** Which groups the next analysis is of. They are kept with its result, not in the model. */
import { computed, signal } from "@preact/signals";
import type { Sent } from "../../api/types";
import { remembered } from "../../model/graph";
import { countOf } from "../../model/indexes";
import { globMatcher } from "../../model/name-patterns";
import type { Model } from "../../model/types";
import { doc } from "../../store/document";
import { selection } from "../../store/view";
import { firstFew, plural } from "../../ui/format";
import { Picker } from "../../ui/picker";
import { analyse, jobOf } from "../../workbench/analyses/analyses";
import { RemovableChip } from "../../workbench/results/event-names";

type Group = Sent<"Group">;

const MOST_OFFERED = 12;

const changed = signal<Group[] | null>(null);

export const chosenGroups = computed((): Group[] => changed.value ?? jobOf("groups").done.value?.options.groups ?? []);

function labelOf({ name, events, attribute, value, component_type: type }: Group): string {
  if (name || events?.length) return name || firstFew(events ?? [], 3);
  if (attribute) return value ? `${attribute} = ${value}` : `Each ${attribute}`;
  return type === "*" ? "Each component type" : `Type ${type}`;
}

function choose(groups: Group[]): void {
  changed.value = groups;
  if (groups.length) void analyse({ kind: "groups" });
}

export const addGroup = (group: Group): void =>
  choose([...chosenGroups.value.filter((other) => labelOf(other) !== labelOf(group)), group]);

export function selectedGroup(): Group | undefined {
  const events = selection.value.flatMap((id) => doc.value.events[id]?.name ?? []);
  return events.length > 1 ? { name: firstFew(events, 3), events } : undefined;
}

/** Each attribute that events have, with its values. */
const attributesOf = remembered((events: Model["events"]) => {
  const values = new Map<string, Set<string>>();
  for (const { location, attributes } of Object.values(events))
    for (const [key, value] of Object.entries({ location, ...attributes }))
      if (value) values.set(key, (values.get(key) ?? new Set<string>()).add(value));
  return [...values];
});

function byPattern(model: Model, text: string): { group: Group; detail: string }[] {
  const pattern = /[*?[]/.test(text) ? text : `*${text}*`;
  const matches = globMatcher(pattern);
  const count = Object.values(model.events).filter(({ name, type }) => type !== "house" && matches(name)).length;
  return count ? [{ group: { events: [pattern] }, detail: plural(count, "event") }] : [];
}

function offers(query: string) {
  const [model, text, selected] = [doc.value, query.trim(), selectedGroup()];
  const attributes = attributesOf(model.events);
  const known: { group: Group; detail: string }[] = [
    ...(selected ? [{ group: selected, detail: "the selection" }] : []),
    ...(countOf(model.component_types) ? [{ group: { component_type: "*" }, detail: "" }] : []),
    ...attributes.map(([attribute, values]) => ({ group: { attribute }, detail: plural(values.size, "group") })),
    ...Object.values(model.component_types).map(({ name }) => ({ group: { component_type: name }, detail: "" })),
    ...attributes.flatMap(([attribute, values]) =>
      [...values].map((value) => ({ group: { attribute, value }, detail: "" })),
    ),
  ];
  const matching = known.filter(({ group }) => labelOf(group).toLowerCase().includes(text.toLowerCase()));
  return [...matching.slice(0, MOST_OFFERED), ...(text ? byPattern(model, text) : [])].map(({ group, detail }) => ({
    id: JSON.stringify(group),
    label: labelOf(group),
    detail,
  }));
}

export function GroupChooser() {
  const groups = chosenGroups.value;
  return (
    <>
      <Picker
        hideLabel
        label="Add a group"
        placeholder="Add a group, such as PUMP*"
        search={offers}
        onPick={(id) => addGroup(JSON.parse(id))}
      />
      <div class="row wrap">
        {groups.map((group) => (
          <RemovableChip
            key={labelOf(group)}
            text={labelOf(group)}
            onRemove={() => choose(groups.filter((other) => other !== group))}
          />
        ))}
      </div>
    </>
  );
}
