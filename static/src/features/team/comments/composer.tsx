import { signal } from "@preact/signals";
import { Form, Submit } from "../../../ui/form";
import { BEGUN_MENTION, Mentions } from "./mentions";

/** Unsent text, by what it is about, so that selecting something else for a moment does not lose it. */
const drafts = signal<Readonly<Record<string, string>>>({});

interface ComposerProps {
  about: string;
  label: string;
  action: string;
  send: (text: string) => Promise<unknown>;
}

export function Composer({ about, label, action, send }: ComposerProps) {
  const key = `${action} ${about}`;
  const draft = drafts.value[key] ?? "";
  const keep = (text: string) => {
    drafts.value = { ...drafts.value, [key]: text };
  };
  const submit = async () => {
    if (!draft.trim()) return;
    await send(draft);
    // They may have typed on while it was being sent.
    const now = drafts.value[key] ?? "";
    keep(now.startsWith(draft) ? now.slice(draft.length) : now);
  };
  const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLTextAreaElement }) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    event.stopPropagation();
    event.currentTarget.form?.requestSubmit();
  };
  const begun = BEGUN_MENTION.exec(draft)?.[1];
  return (
    <Form key={key} class="composer" onSubmit={submit}>
      <textarea
        class="input"
        dir="auto"
        rows={1}
        maxLength={20_000}
        aria-label={label}
        placeholder={`${label}…`}
        value={draft}
        onInput={(event) => keep(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      {begun !== undefined && (
        <Mentions begun={begun} onPick={(username) => keep(draft.replace(BEGUN_MENTION, `@${username} `))} />
      )}
      {draft.trim() && <Submit>{action}</Submit>}
    </Form>
  );
}
