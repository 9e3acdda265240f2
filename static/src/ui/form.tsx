/** Forms that are sent as a whole, unlike the fields that commit one by one. */
import { useSignal } from "@preact/signals";
import type { ComponentChildren, ComponentProps } from "preact";
import { useId } from "preact/hooks";
import { messageOf } from "../api/client";
import { Button } from "./button";
import { Notice } from "./feedback";
import { Field, type FieldProps } from "./fields";
import { Dialog, openDialog } from "./overlays/dialog";

interface FormProps {
  /** Gets each control's text by its name. What it throws is shown, and nothing that was typed is lost. */
  onSubmit: (text: (name: string) => string, form: HTMLFormElement) => Promise<unknown>;
  class?: string;
  children: ComponentChildren;
}

export function Form({ onSubmit, class: layout = "stack", children }: FormProps) {
  const busy = useSignal(false);
  const error = useSignal<string | null>(null);
  const submit = async (event: Event & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    if (busy.value) return;
    const form = event.currentTarget;
    const data = new FormData(form);
    busy.value = true;
    error.value = null;
    try {
      await onSubmit((name) => String(data.get(name) ?? ""), form);
    } catch (fault) {
      error.value = messageOf(fault);
    }
    busy.value = false;
  };
  return (
    <form method="post" class="stack" aria-busy={busy.value} onSubmit={submit}>
      {error.value && <Notice tone="danger">{error.value}</Notice>}
      <div class={layout}>{children}</div>
    </form>
  );
}

type InputProps = FieldProps & { name: string } & Omit<ComponentProps<"input">, "label" | "class">;

export function Input({ label, hideLabel, hint, class: extra, ...rest }: InputProps) {
  const id = useId();
  return (
    <Field id={id} label={label} hideLabel={hideLabel} hint={hint} class={extra}>
      <input id={id} class="input" dir="auto" autocomplete="off" {...(rest as ComponentProps<"input">)} />
    </Field>
  );
}

export function Submit({ children }: { children: ComponentChildren }) {
  return (
    <Button type="submit" variant="primary">
      {children}
    </Button>
  );
}

interface NameQuestion {
  title: string;
  action: string;
  name?: string;
  hint?: string;
  save: (name: string) => Promise<unknown>;
}

export function askForName({ title, action, name, hint, save }: NameQuestion): void {
  openDialog((close) => (
    <Dialog title={title} onClose={close}>
      <Form onSubmit={(text) => save(text("name").trim()).then(close)}>
        <Input
          label="Name"
          name="name"
          hint={hint}
          defaultValue={name}
          required
          pattern=".*\S.*"
          maxLength={200}
          autofocus
          onFocus={(event) => event.currentTarget.select()}
        />
        <div class="row">
          <span class="grow" />
          <Button onClick={close}>Cancel</Button>
          <Submit>{action}</Submit>
        </div>
      </Form>
    </Dialog>
  ));
}
