/** A view of one collection: a card for each element, with its name, its problems and its own fields. */
import "./element-cards.css";
import { Plus, Trash2 } from "lucide-preact";
import type { ComponentChildren, ComponentType } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { freshName, search } from "../../model/names";
import { deleteElements } from "../../model/references";
import { type Collection, type Elements, NOUNS } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { problems } from "../../store/live";
import { openView, view } from "../../store/view";
import { Button, classes, type Icon, IconButton } from "../../ui/button";
import { EmptyState, Notice } from "../../ui/feedback";
import { TextField } from "../../ui/fields";
import { confirmDialog } from "../../ui/overlays/dialog";
import { usePage } from "../results/cut-sets/pager";
import { CardSource, isSourced, type SourcedCollection } from "./source-fields";
import { ViewFrame } from "./view-frame";

export interface CardProps<C extends Collection> {
  id: string;
  element: Elements[C];
  change: (fields: Partial<Elements[C]>, options?: { amend: boolean }) => void;
}

export const changer =
  <C extends Collection>(collection: C, id: string): CardProps<C>["change"] =>
  (fields, options) =>
    edit(`Change the ${NOUNS[collection]}`, (draft) => draft.patch(collection, id, fields), options);

const isTaken = (collection: Collection, name: string) =>
  Object.values<{ name: string }>(doc.value[collection]).some((other) => other.name === name);

/** Adds an element under a free name. Returns its id, or nothing if the edit was refused. */
export function addNamed<C extends Collection>(
  collection: C,
  stem: string,
  fields: Omit<Elements[C], "name">,
): string | undefined {
  let id: string | undefined;
  const element = { ...fields, name: freshName(stem, (name) => isTaken(collection, name)) } as Elements[C];
  edit(`Add a ${NOUNS[collection]}`, (draft) => {
    id = draft.add(collection, element);
  });
  return id;
}

export const deleteOne = (collection: Collection, id: string) =>
  edit(`Delete a ${NOUNS[collection]}`, (draft) => deleteElements(draft, collection, [id]));

export function NameFields({ collection, id }: { collection: Collection; id: string }) {
  const { name = "", description = "" } = doc.value[collection][id] ?? {};
  const change = changer(collection, id);
  const fault = (text: string) => {
    if (!text.trim()) return "Enter a name.";
    return text.trim() !== name && isTaken(collection, text.trim())
      ? `Another ${NOUNS[collection]} has this name.`
      : null;
  };
  return (
    <>
      <TextField
        class="name-field"
        label="Name"
        disabled={readOnly.value}
        value={name}
        validate={fault}
        onCommit={(text) => change({ name: text.trim() })}
      />
      <TextField
        class="grow"
        label="Description"
        disabled={readOnly.value}
        value={description}
        onCommit={(text) => change({ description: text })}
      />
    </>
  );
}

export function ProblemsOf({ id }: { id: string }) {
  return problems.value
    .filter((problem) => problem.element === id)
    .map(({ message }) => (
      <Notice key={message} tone="warning">
        {message}.
      </Notice>
    ));
}

export function FilterBox(props: {
  label: string;
  placeholder: string;
  value: string;
  onInput: (text: string) => void;
}) {
  return (
    <input
      type="search"
      class="input view-filter"
      aria-label={props.label}
      placeholder={props.placeholder}
      value={props.value}
      onInput={(event) => props.onInput(event.currentTarget.value)}
    />
  );
}

interface ElementCardsProps<C extends Collection> {
  collection: C;
  title: string;
  icon: Icon;
  hint: string;
  /** What these elements are for, shown while there are none. */
  empty: string;
  /** The element to go to. */
  focus: string;
  /** A new element's name, without its number, and its other fields. */
  stem: string;
  blank?: Omit<Elements[C], "name">;
  Card: ComponentType<CardProps<C>>;
  warnOfDeleting?: (id: string) => string | false;
  switcher?: ComponentChildren;
  actions?: ComponentChildren;
  /** Goes above the cards. */
  children?: ComponentChildren;
}

const PAGE_SIZE = 20;

export function ElementCards<C extends Collection>({
  collection,
  focus,
  Card,
  warnOfDeleting,
  ...props
}: ElementCardsProps<C>) {
  const elements = doc.value[collection] as Record<string, Elements[C]>;
  const [noun, total] = [NOUNS[collection], Object.keys(elements).length];
  const [query, setQuery] = useState("");
  const ids = query.trim() ? search([elements], query, Infinity) : Object.keys(elements);
  const page = usePage(ids, `${noun}s`, PAGE_SIZE, query, ids.indexOf(focus));
  const focused = useRef<HTMLElement>(null);
  useLayoutEffect(() => focused.current?.scrollIntoView({ block: "nearest" }), []);

  const add = () => {
    const id = addNamed(collection, props.stem, props.blank ?? ({} as Elements[C]));
    if (id) openView({ kind: view.value.kind, id }, { replace: true });
  };
  const remove = async (id: string) => {
    const message = warnOfDeleting?.(id);
    if (
      !message ||
      (await confirmDialog({ title: `Delete ${elements[id]?.name}?`, message, action: "Delete", danger: true }))
    )
      deleteOne(collection, id);
  };
  const actions = (
    <>
      {(total > 5 || query) && (
        <FilterBox label={`Filter the ${noun}s`} placeholder="Filter" value={query} onInput={setQuery} />
      )}
      {page.pager}
      {props.actions}
      {!readOnly.value && (
        <Button small icon={Plus} onClick={add}>
          Add {noun}
        </Button>
      )}
    </>
  );
  return (
    <ViewFrame title={props.title} hint={props.hint} switcher={props.switcher} actions={actions}>
      {props.children}
      {total === 0 && (
        <EmptyState icon={props.icon} title={`No ${noun}s yet`}>
          {props.empty}
        </EmptyState>
      )}
      {total > 0 && !ids.length && <p class="muted">Nothing matches.</p>}
      {page.items.map((id) => {
        const element = elements[id] as Elements[C];
        return (
          <section
            key={id}
            ref={id === focus ? focused : undefined}
            class={classes("card element-card stack", id === focus && "focused")}
            aria-label={element.name}
          >
            <div class="card-heading row">
              <NameFields collection={collection} id={id} />
              {!readOnly.value && (
                <IconButton icon={Trash2} label={`Delete ${element.name}`} onClick={() => remove(id)} />
              )}
            </div>
            <Card id={id} element={element} change={changer(collection, id)} />
            {isSourced(collection) && (
              <CardSource of={doc.value[collection][id] ?? {}} change={changer<SourcedCollection>(collection, id)} />
            )}
            <ProblemsOf id={id} />
          </section>
        );
      })}
    </ViewFrame>
  );
}
