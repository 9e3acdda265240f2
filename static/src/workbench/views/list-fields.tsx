/** Fields that hold a list: of events, or of words. */
import "./list-fields.css";
import type { ComponentChildren } from "preact";
import type { ModelEvent } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { Picker } from "../../ui/picker";
import { usePage } from "../results/cut-sets/pager";
import { RemovableChip } from "../results/event-names";
import { ElementPicker } from "./element-picker";

interface ListProps {
  label: string;
  /** Names the box that adds to the list. */
  adder: string;
  value: readonly string[] | null | undefined;
  onChange: (value: string[]) => void;
  hint?: ComponentChildren;
}

const MOST_CHIPS = 60;

function List({
  label,
  value,
  onChange,
  hint,
  show,
  children,
}: ListProps & { show: (item: string) => { text: string; title?: string }; children: ComponentChildren }) {
  const items = value ?? [];
  const page = usePage(items, label.toLowerCase(), MOST_CHIPS);
  const remover = (item: string) =>
    readOnly.value ? undefined : () => onChange(items.filter((other) => other !== item));
  return (
    <fieldset class="list-field">
      <legend class="field-label">{label}</legend>
      <div class="row wrap">
        {page.items.map((item) => (
          <RemovableChip key={item} {...show(item)} onRemove={remover(item)} />
        ))}
        {readOnly.value ? !items.length && <span class="muted">None</span> : children}
        {page.pager}
      </div>
      {hint && <span class="field-note">{hint}</span>}
    </fieldset>
  );
}

/** House and initiating events are given, so they neither fail together nor are recovered. */
export const canFail = (event: ModelEvent | undefined): boolean =>
  !!event && event.type !== "house" && event.type !== "initiating";

export function EventsField(props: ListProps & { accept?: (id: string) => boolean }) {
  const { adder, value, onChange, accept = (id) => canFail(doc.value.events[id]) } = props;
  const show = (id: string) => ({ text: doc.value.events[id]?.name ?? "?", title: doc.value.events[id]?.description });
  return (
    <List {...props} show={show}>
      <ElementPicker
        hideLabel
        only="events"
        label={adder}
        placeholder={`${adder}…`}
        accept={(id) => !value?.includes(id) && accept(id)}
        onPick={(id) => onChange([...(value ?? []), id])}
      />
    </List>
  );
}

/** Offers the known words, and takes any other too. `detail` says what a new word would do. */
export function WordsField(props: ListProps & { known?: readonly string[]; detail?: (word: string) => string }) {
  const { adder, value, onChange, known = [], detail = () => "new" } = props;
  const search = (query: string) => {
    const text = query.trim().slice(0, 500);
    const same = (word: string) => word.toLowerCase() === text.toLowerCase();
    const matches = known
      .filter((word) => word.toLowerCase().includes(text.toLowerCase()))
      .sort((a, b) => Number(same(b)) - Number(same(a)));
    const typed = text && !known.some(same) ? [{ id: text, label: text, detail: detail(text) }] : [];
    return [...matches.slice(0, 16).map((word) => ({ id: word, label: word })), ...typed].filter(
      ({ id }) => !value?.includes(id),
    );
  };
  return (
    <List {...props} show={(text) => ({ text })}>
      <Picker
        hideLabel
        label={adder}
        placeholder={`${adder}…`}
        search={search}
        onPick={(word) => onChange([...(value ?? []), word])}
      />
    </List>
  );
}
