import type { Signal } from "@preact/signals";

export function SearchBox({ label, text }: { label: string; text: Signal<string> }) {
  return (
    <input
      type="search"
      class="input search-box"
      aria-label={label}
      placeholder={label}
      maxLength={200}
      value={text.value}
      onInput={(event) => {
        text.value = event.currentTarget.value;
      }}
    />
  );
}
