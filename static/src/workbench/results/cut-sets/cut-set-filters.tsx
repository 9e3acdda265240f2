import type { Count } from "../../../api/types";
import { Select } from "../../../ui/fields";
import { formatCount } from "../../../ui/format";
import { Picker } from "../../../ui/picker";
import { RemovableChip } from "../event-names";
import type { EventLinks } from "../types";

export interface Filter {
  sort: "largest" | "smallest" | "order";
  event: string[];
  without: string[];
  order: number | null;
}

export const NO_FILTER: Filter = { sort: "largest", event: [], without: [], order: null };

export const narrows = ({ event, without, order }: Filter): boolean =>
  event.length + without.length > 0 || order !== null;

const MOST_SUGGESTIONS = 12;

interface NamePickerProps extends Pick<EventLinks, "describe"> {
  label: string;
  names: readonly string[];
  onPick: (name: string) => void;
}

/** Chooses among the names of a result, which the model may no longer have. */
export function NamePicker({ label, names, describe, onPick }: NamePickerProps) {
  const search = (query: string) => {
    const text = query.trim().toLowerCase();
    const exact = (name: string) => Number(name.toLowerCase() === text);
    return names
      .filter((name) => `${name} ${describe?.(name) ?? ""}`.toLowerCase().includes(text))
      .sort((a, b) => exact(b) - exact(a))
      .slice(0, MOST_SUGGESTIONS)
      .map((name) => ({ id: name, label: name, detail: describe?.(name) }));
  };
  return (
    <Picker hideLabel class="name-picker" label={label} placeholder={`${label}…`} search={search} onPick={onPick} />
  );
}

interface FiltersProps extends Pick<EventLinks, "describe"> {
  filter: Filter;
  onChange: (filter: Filter) => void;
  events: readonly string[];
  orders?: Record<string, Count>;
}

export function CutSetFilters({ filter, onChange, events, orders = {}, describe }: FiltersProps) {
  const change = (part: Partial<Filter>) => onChange({ ...filter, ...part });
  const free = events.filter((name) => !filter.event.includes(name) && !filter.without.includes(name));
  const picker = (key: "event" | "without", label: string) => (
    <NamePicker
      label={label}
      names={free}
      describe={describe}
      onPick={(name) => change({ [key]: [...filter[key], name] })}
    />
  );
  const chips = (key: "event" | "without", word: string) =>
    filter[key].map((name) => (
      <RemovableChip
        key={name}
        text={`${word} ${name}`}
        onRemove={() => change({ [key]: filter[key].filter((other) => other !== name) })}
      />
    ));
  const choices = Object.entries(orders).map(([value, count]) => ({
    value,
    label: `Order ${value} (${formatCount(count)})`,
  }));
  return (
    <>
      {choices.length > 0 && (
        <Select
          hideLabel
          class="order-filter"
          label="Order"
          value={String(filter.order ?? "")}
          options={[{ value: "", label: "Any order" }, ...choices]}
          onChange={(order) => change({ order: order ? Number(order) : null })}
        />
      )}
      {picker("event", "With event")}
      {picker("without", "Without")}
      {chips("event", "with")}
      {chips("without", "without")}
    </>
  );
}
