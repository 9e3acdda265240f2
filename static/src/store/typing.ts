/**
 * What is typed is an edit of the model as it was when the typing began, not as it is when Enter is pressed.
 * This watches the page's own events, so that no field, cell or dialog can be left out.
 */
import { type Change, changedFields, compact, equal, type Fields, subjectOf } from "../model/changes";
import { merge } from "../model/merge";
import type { Model } from "../model/types";
import { doc } from "./document";

type TextInput = HTMLInputElement | HTMLTextAreaElement;

interface Typing {
  /** The field, or the group of fields that may be saved together. */
  scope: Element;
  seen: Model;
  /** Each field's text at that time. */
  texts: Map<Element, string>;
  typed: boolean;
}

const TEXT_INPUTS = "textarea, input:not([type=checkbox], [type=radio], [type=file], [type=range], [type=search])";

let typing: Typing | null = null;

const isTextInput = (target: unknown): target is TextInput => target instanceof Element && target.matches(TEXT_INPUTS);

function begin(scope: Element): Typing {
  const fields = isTextInput(scope) ? [scope] : [...scope.querySelectorAll<TextInput>(TEXT_INPUTS)];
  return { scope, seen: doc.peek(), texts: new Map(fields.map((field) => [field, field.value])), typed: false };
}

/** After the user's own edit, or Escape, they start again from what is on show. */
export function restartTyping(): void {
  typing &&= begin(typing.scope);
}

export function watchTyping(): void {
  addEventListener("focusin", ({ target }) => {
    if (!isTextInput(target) || typing?.scope.contains(target)) return;
    typing = begin(target.closest("fieldset, dialog") ?? target);
  });
  const onBeforeInput = ({ target }: Event) => {
    if (!typing || !isTextInput(target) || !typing.scope.contains(target)) return;
    // A field that follows the model has shown the user the change already.
    if (!typing.typed && typing.texts.get(target) !== target.value) typing = begin(typing.scope);
    typing.typed = true;
  };
  addEventListener("beforeinput", onBeforeInput, { capture: true });
  addEventListener("keydown", ({ key }) => key === "Escape" && restartTyping(), { capture: true });
  addEventListener("focusout", ({ relatedTarget }) => {
    const ended = typing;
    if (!ended || !document.hasFocus() || ended.scope.contains(relatedTarget as Node | null)) return;
    // A dialog's button may take no focus.
    if (ended.scope.matches("dialog[open]")) return;
    // An editor may hand the focus back just before it saves, so the typing ends a moment later.
    queueMicrotask(() => {
      if (typing === ended) typing = null;
    });
  });
}

export interface Weighed {
  changes: Change[];
  /** The user's text would have put back what someone has changed since, and that part is left out. */
  overtaken: boolean;
}

/**
 * Merges changes with what others did during the typing. One that clashes is stated from what the user saw,
 * so that the server refuses it as a conflict, and says with whom.
 */
export function weighAgainstTyping(changes: Change[]): Weighed {
  const active = typing?.scope.isConnected && (typing.typed || isTextInput(typing.scope));
  const seen = active ? typing?.seen : undefined;
  let overtaken = false;
  if (!seen || seen === doc.peek()) return { changes, overtaken };
  const weighed = changes.flatMap((change): Change[] => {
    const { collection, before: theirs, after: mine } = change;
    const then = subjectOf(seen, change);
    if (!then || !theirs || !mine) return [change];
    const base: Fields = compact({
      ...theirs,
      ...Object.fromEntries(changedFields(change).map((key) => [key, then[key]])),
    });
    let clashes = false;
    const after = merge(collection, base, mine, theirs, (own) => {
      clashes = true;
      return own;
    }) as Fields;
    if (clashes) return [{ ...change, before: base }];
    overtaken ||= !equal(after, mine);
    return equal(after, theirs) ? [] : [{ ...change, after }];
  });
  return { changes: weighed, overtaken };
}
