import { useSignal } from "@preact/signals";
import { Check, Copy } from "lucide-preact";
import { useRef } from "preact/hooks";
import { Button } from "./button";

const LOOPBACK = /^https?:\/\/(127\.0\.0\.1|localhost|\[::1\])[:/]/;

/** A link or token to pass on. */
export function CopyField({ label, text, autofocus }: { label: string; text: string; autofocus?: boolean }) {
  const input = useRef<HTMLInputElement>(null);
  const copied = useSignal<string | null>(null);
  const copy = async () => {
    input.current?.select();
    // Plain HTTP on a plant network has no navigator.clipboard.
    const done = await (navigator.clipboard?.writeText(text) ?? Promise.reject()).then(
      () => true,
      () => document.execCommand("copy"),
    );
    if (done) copied.value = text;
  };
  return (
    <div class="field">
      <div class="row">
        <input
          ref={input}
          class="input"
          aria-label={label}
          readOnly
          value={text}
          onFocus={(event) => event.currentTarget.select()}
        />
        <Button icon={copied.value === text ? Check : Copy} autofocus={autofocus} onClick={copy}>
          {copied.value === text ? "Copied" : "Copy"}
        </Button>
      </div>
      {LOOPBACK.test(text) && (
        <p class="field-note">
          This address works only on this computer. For others, start Treefall with{" "}
          <code style={{ whiteSpace: "nowrap" }}>--host</code>.
        </p>
      )}
    </div>
  );
}
