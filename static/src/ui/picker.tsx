import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Icon } from "./button";
import { Field, type FieldProps } from "./fields";
import { showPopup } from "./overlays/popup";

export interface Suggestion {
  id: string;
  label: string;
  detail?: string;
  icon?: Icon;
  end?: ComponentChildren;
}

interface ListProps<T extends Suggestion> {
  id: string;
  label: string;
  items: T[];
  active: number;
  onPick: (item: T) => void;
  /** Float under this element; without one, the list sits in the page. */
  anchor?: Element | null;
}

/** The list half of a combobox. Focus stays in the text field. */
export function Suggestions<T extends Suggestion>({ id, label, items, active, onPick, anchor }: ListProps<T>) {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (anchor && ref.current) showPopup(ref.current, anchor);
    ref.current?.children[active]?.scrollIntoView({ block: "nearest" });
  });
  return (
    <div
      ref={ref}
      id={id}
      role="listbox"
      aria-label={label}
      class={anchor ? "popup" : "suggestions"}
      popover={anchor ? "manual" : undefined}
      onMouseDown={(event) => event.preventDefault()}
    >
      {items.map((item, index) => (
        // biome-ignore lint/a11y/useKeyWithClickEvents: the combobox's field takes the keys
        <div
          key={item.id}
          id={`${id}-${index}`}
          role="option"
          class="option"
          tabIndex={-1}
          aria-selected={index === active}
          onClick={() => onPick(item)}
        >
          {item.icon && <item.icon size={15} />}
          <bdi class="truncate">{item.label}</bdi>
          <span class="grow truncate muted">
            <bdi>{item.detail}</bdi>
          </span>
          {item.end}
        </div>
      ))}
    </div>
  );
}

/** The attributes that tie a text field to its Suggestions. */
export const comboboxAttributes = (list: string, open: boolean, active: number) => ({
  role: "combobox" as const,
  autocomplete: "off",
  "aria-expanded": open,
  "aria-controls": list,
  "aria-activedescendant": open && active >= 0 ? `${list}-${active}` : undefined,
});

/** Where an arrow key moves the active suggestion to; null for any other key. */
export function stepActive(event: KeyboardEvent, active: number, count: number): number | null {
  if (!count || (event.key !== "ArrowDown" && event.key !== "ArrowUp")) return null;
  event.preventDefault();
  return event.key === "ArrowDown" ? (active + 1) % count : (Math.max(active, 0) + count - 1) % count;
}

export interface PickerProps extends FieldProps {
  /** The text on show when nothing is being typed. */
  value?: string;
  placeholder?: string;
  autofocus?: boolean;
  search: (query: string) => Suggestion[];
  onPick: (id: string) => void;
}

/** Choose one of very many by typing part of its name. */
export function Picker(props: PickerProps) {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const [query, setQuery] = useState<string | null>(null);
  const [active, setActive] = useState(0);
  const items = query === null ? [] : props.search(query);
  const search = (text: string | null) => {
    setQuery(text);
    setActive(0);
  };
  const pick = (item: Suggestion) => {
    search(null);
    props.onPick(item.id);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const chosen = items[active];
    if (query === null && event.key === "ArrowDown") search("");
    else if (event.key === "Enter" && chosen) pick(chosen);
    else if (event.key === "Escape" && query !== null) search(null);
    else return setActive(stepActive(event, active, items.length) ?? active);
    event.preventDefault();
    event.stopPropagation();
  };
  return (
    <Field {...props} id={id} hint={query && !items.length ? "Nothing matches." : props.hint}>
      <input
        ref={input}
        id={id}
        class="input"
        {...comboboxAttributes(`${id}-list`, items.length > 0, active)}
        value={query ?? props.value ?? ""}
        placeholder={props.value || props.placeholder}
        disabled={props.disabled}
        autofocus={props.autofocus}
        onClick={() => search(query ?? "")}
        onFocus={(event) => event.currentTarget.select()}
        onInput={(event) => search(event.currentTarget.value)}
        onBlur={() => search(null)}
        onKeyDown={onKeyDown}
      />
      {items.length > 0 && (
        <Suggestions
          id={`${id}-list`}
          label="Matches"
          items={items}
          active={active}
          onPick={pick}
          anchor={input.current}
        />
      )}
    </Field>
  );
}
