/** Labelled controls. Text and numbers are committed on Enter or on leaving the field; Escape takes them back. */

import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button, classes } from "./button";
import { formatExact, parseNumber, respelt } from "./format";
import { toast } from "./overlays/toast";

export interface FieldProps {
  label: string;
  /** Keep the label for screen readers only, as in a table cell. */
  hideLabel?: boolean;
  hint?: ComponentChildren;
  disabled?: boolean;
  class?: string;
}

export function Field(props: FieldProps & { id: string; error?: string | null; children: ComponentChildren }) {
  return (
    <div class={classes("field", props.class)}>
      <label for={props.id} class={props.hideLabel ? "visually-hidden" : "field-label"}>
        {props.label}
      </label>
      {props.children}
      {props.error ? (
        <span class="field-note error" role="alert">
          {props.error}
        </span>
      ) : (
        props.hint && <span class="field-note">{props.hint}</span>
      )}
    </div>
  );
}

interface TypedProps extends FieldProps {
  placeholder?: string;
  autofocus?: boolean;
}

export interface TextFieldProps extends TypedProps {
  value: string;
  onCommit: (value: string) => void;
  /** Says what is wrong with the text, which is then not committed. */
  validate?: (value: string) => string | null | undefined;
  /** Shift+Enter starts a new line. */
  multiline?: boolean;
  suggestions?: string[];
  inputMode?: "decimal";
}

export function TextField(props: TextFieldProps) {
  const id = useId();
  const [, redraw] = useState({});
  const [error, setError] = useState<string | null>(null);
  // A draft belongs to the props that it was typed under: by the time of the blur, another element may be selected.
  const draft = useRef<{ text: string; props: TextFieldProps } | null>(null);
  if (draft.current && draft.current.props.value === props.value) draft.current.props = props;

  const drop = () => {
    draft.current = null;
    setError(null);
    redraw({});
  };
  /** Returns what is wrong, if that stops it. */
  const commit = (): string | undefined => {
    if (!draft.current) return;
    const { text, props: owner } = draft.current;
    const fault = owner.validate?.(text);
    if (fault) {
      setError(fault);
      return fault;
    }
    drop();
    if (text !== owner.value) owner.onCommit(text);
  };
  // Once the field has gone, its own note can no longer say that what was typed is not in the model.
  const leave = () => {
    const fault = commit();
    if (fault) toast(`${draft.current?.props.label} was left as it was. ${fault}`, { error: true });
  };
  useLayoutEffect(() => leave, []);
  useLayoutEffect(() => {
    if (error) drop();
  }, [props.value]);

  const shared = {
    id,
    class: "input",
    dir: "auto" as const,
    value: draft.current?.text ?? props.value,
    placeholder: props.placeholder,
    disabled: props.disabled,
    autofocus: props.autofocus,
    autocomplete: "off",
    "aria-invalid": error !== null,
    onInput: (event: { currentTarget: { value: string } }) => {
      draft.current = { text: event.currentTarget.value, props: draft.current?.props ?? props };
      setError(null);
    },
    onBlur: commit,
    onKeyDown: (event: KeyboardEvent) => {
      if (event.isComposing) return;
      if (event.key === "Enter" && !event.shiftKey) {
        if (props.multiline) event.preventDefault();
        commit();
      } else if (event.key === "Escape" && draft.current) {
        event.preventDefault();
        event.stopPropagation();
        drop();
      }
    },
  };
  return (
    <Field {...props} id={id} error={error}>
      {props.multiline ? (
        <textarea {...shared} maxLength={20_000} />
      ) : (
        <input {...shared} maxLength={500} inputMode={props.inputMode} list={props.suggestions && `${id}-list`} />
      )}
      {props.suggestions && (
        <datalist id={`${id}-list`}>
          {props.suggestions.map((text) => (
            <option key={text} value={text} />
          ))}
        </datalist>
      )}
    </Field>
  );
}

export interface Range {
  min?: number;
  max?: number;
  integer?: boolean;
  /** It must be above 0. */
  positive?: boolean;
  /** Otherwise an empty field commits null. */
  required?: boolean;
}

/** What may be a separator of thousands or a decimal mark: in 8,760, and in 1/1.000 too. */
const DOUBTFUL_MARK = /(?<=(?:^|\/)\s*[+-]?[1-9]\d{0,2}),(?=\d{3}\s*(?:$|[/%]))|(?<=\/\s*[1-9]\d{0,2})\.(?=\d{3}\s*$)/g;

/** What is wrong with a typed number, if anything. */
export function numberFault(text: string, { min = -Infinity, max = Infinity, integer, positive, required }: Range) {
  if (!text.trim()) return required ? "Enter a number." : null;
  const value = parseNumber(text);
  if (value === null) return "Enter a number, such as 0.05 or 1e-4.";
  const grouped = parseNumber(respelt(text).replace(DOUBTFUL_MARK, "")) ?? value;
  if (grouped !== value && grouped >= min && grouped <= max) {
    return `That could mean ${formatExact(grouped)} or ${formatExact(value)}. Enter the one that you mean.`;
  }
  if (positive && value <= 0) return "Enter a number above 0.";
  if (integer && !Number.isInteger(value)) return "Enter a whole number.";
  if (value >= min && value <= max) return null;
  if (max === Infinity) return `Enter a number of ${min} or more.`;
  return min === -Infinity ? `Enter a number of ${max} or less.` : `Enter a number from ${min} to ${max}.`;
}

export function NumberField(
  props: TypedProps & Range & { value: number | null | undefined; onCommit: (value: number | null) => void },
) {
  return (
    <TextField
      {...props}
      inputMode="decimal"
      value={typeof props.value === "number" ? formatExact(props.value) : ""}
      validate={(text) => numberFault(text, props)}
      onCommit={(text) => props.onCommit(parseNumber(text))}
    />
  );
}

interface ChoiceProps<T extends string> extends FieldProps {
  value: T;
  options: readonly { value: T; label: string; disabled?: boolean }[];
  onChange: (value: T) => void;
}

export function Select<T extends string>(props: ChoiceProps<T>) {
  const id = useId();
  const [, redraw] = useState({});
  return (
    <Field {...props} id={id}>
      <select
        id={id}
        class="input"
        value={props.value}
        disabled={props.disabled}
        onChange={(event) => {
          props.onChange(event.currentTarget.value as T);
          // A choice that is refused must not stay on show.
          redraw({});
        }}
      >
        {props.options.map((option) => (
          <option key={option.value} value={option.value} disabled={option.disabled}>
            {option.label}
          </option>
        ))}
      </select>
    </Field>
  );
}

/** A choice among two to four short options, all on show. */
export function Segmented<T extends string>(props: ChoiceProps<T>) {
  return (
    <fieldset class={classes("segmented", props.class)} aria-label={props.label} disabled={props.disabled}>
      {props.options.map(({ value, label, disabled }) => (
        <Button
          key={value}
          variant="ghost"
          disabled={disabled}
          aria-pressed={value === props.value}
          onClick={() => props.onChange(value)}
        >
          {label}
        </Button>
      ))}
    </fieldset>
  );
}

export function Checkbox(props: FieldProps & { checked: boolean; onChange: (checked: boolean) => void }) {
  return (
    <label class={classes("checkbox", props.class)}>
      <input
        type="checkbox"
        checked={props.checked}
        disabled={props.disabled}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      <span class={props.hideLabel ? "visually-hidden" : undefined}>{props.label}</span>
    </label>
  );
}
