import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { choicesOf, partsOf, resolve, type Schema, type Schemas, typeText } from "./description";

/** Descriptions mark code with backticks, and use no other Markdown. */
export function Prose({ text }: { text?: string }) {
  if (!text) return null;
  return <p>{text.split("`").map((part, at) => (at % 2 ? <code key={at}>{part}</code> : part))}</p>;
}

interface DisclosureProps {
  summary: ComponentChildren;
  /** Called only once it is open, since types refer to themselves. */
  children: () => ComponentChildren;
  class?: string;
}

export function Disclosure({ summary, children, class: extra }: DisclosureProps) {
  const opened = useSignal(false);
  const onToggle = () => {
    opened.value = true;
  };
  return (
    <details class={extra} onToggle={onToggle}>
      <summary>{summary}</summary>
      {opened.value && children()}
    </details>
  );
}

function boundsText(given: Schema): string {
  const { minimum, maximum } = choicesOf(given)?.[0] ?? given;
  const fallback =
    given.default === undefined || given.default === null ? "" : `default ${JSON.stringify(given.default)}`;
  const bounds = [minimum !== undefined && `at least ${minimum}`, maximum !== undefined && `at most ${maximum}`];
  return [...bounds, fallback].filter(Boolean).join(", ");
}

function Parts({ schema, schemas }: { schema: Schema; schemas: Schemas }) {
  return partsOf(schema).map((part) => (
    <Disclosure key={part.$ref} class="api-type" summary={typeText(part)}>
      {() => <Shape schema={part} schemas={schemas} />}
    </Disclosure>
  ));
}

interface FieldProps {
  name: string;
  schema: Schema;
  schemas: Schemas;
  note?: string | false;
}

export function FieldRow({ name, schema, schemas, note }: FieldProps) {
  return (
    <div class="api-field">
      <code>{name}</code>
      <div>
        <span class="muted">{[typeText(schema), note, boundsText(schema)].filter(Boolean).join(" · ")}</span>
        <Prose text={schema.description} />
        <Parts schema={schema} schemas={schemas} />
      </div>
    </div>
  );
}

export function Shape({ schema, schemas }: { schema: Schema; schemas: Schemas }) {
  const resolved = resolve(schema, schemas);
  const { properties, required, description } = resolved;
  return (
    <div>
      <Prose text={description} />
      {properties ? (
        Object.entries(properties).map(([name, field]) => (
          <FieldRow
            key={name}
            name={name}
            schema={field}
            schemas={schemas}
            note={required?.includes(name) && "required"}
          />
        ))
      ) : (
        <FieldRow name="value" schema={{ ...resolved, description: undefined }} schemas={schemas} />
      )}
    </div>
  );
}
