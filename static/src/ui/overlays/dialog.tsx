import { signal } from "@preact/signals";
import { X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { Fragment } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { Button, classes, IconButton } from "../button";

interface DialogProps {
  title: string;
  onClose: () => void;
  wide?: boolean;
  /** No header and no padding. */
  bare?: boolean;
  class?: string;
  footer?: ComponentChildren;
  children: ComponentChildren;
}

/** A modal dialog, open for as long as it is rendered. Mark the first control `autofocus`. */
export function Dialog({ title, onClose, wide, bare, class: extra, footer, children }: DialogProps) {
  const ref = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={ref}
      class={classes("dialog", wide && "wide", extra)}
      aria-labelledby={heading}
      onCancel={(event) => {
        // A file input's own cancel bubbles up to here.
        if (event.target !== ref.current) return;
        event.preventDefault();
        onClose();
      }}
      onPointerDown={(event) => bare && event.target === ref.current && onClose()}
    >
      <div class={bare ? "visually-hidden" : "dialog-header row"}>
        <h2 id={heading} class="grow truncate">
          {title}
        </h2>
        {!bare && <IconButton icon={X} label="Close" onClick={onClose} />}
      </div>
      {bare ? children : <div class="dialog-body stack">{children}</div>}
      {footer && <div class="dialog-footer row">{footer}</div>}
    </dialog>
  );
}

const open = signal<{ key: number; content: ComponentChildren }[]>([]);
let opened = 0;

/** Shows a Dialog from anywhere: `openDialog((close) => <Dialog title="…" onClose={close}>…</Dialog>)`. */
export function openDialog(render: (close: () => void) => ComponentChildren): void {
  const key = ++opened;
  const close = () => {
    open.value = open.value.filter((dialog) => dialog.key !== key);
  };
  open.value = [...open.value, { key, content: render(close) }];
}

export function confirmDialog(question: { title: string; message: string; action: string; danger?: boolean }) {
  return new Promise<boolean>((resolve) =>
    openDialog((close) => {
      const answer = (yes: boolean) => () => {
        close();
        resolve(yes);
      };
      const footer = (
        <>
          <Button onClick={answer(false)}>Cancel</Button>
          <Button variant={question.danger ? "danger" : "primary"} autofocus onClick={answer(true)}>
            {question.action}
          </Button>
        </>
      );
      return (
        <Dialog title={question.title} onClose={answer(false)} footer={footer}>
          <p>{question.message}</p>
        </Dialog>
      );
    }),
  );
}

export function Dialogs() {
  return open.value.map(({ key, content }) => <Fragment key={key}>{content}</Fragment>);
}
