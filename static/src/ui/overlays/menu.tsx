import { signal } from "@preact/signals";
import { Check } from "lucide-preact";
import { createPortal } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button, type ButtonProps, classes, type Icon } from "../button";
import { type Anchor, showPopup } from "./popup";

export interface MenuChoice {
  label: string;
  run: () => void;
  icon?: Icon;
  /** The shortcut, as it is shown. */
  keys?: string;
  checked?: boolean;
  disabled?: boolean;
  danger?: boolean;
}

/** False and null are skipped, so that an item can be conditional. */
export type MenuItem = MenuChoice | "separator" | false | null | undefined;

interface Menu {
  anchor: Anchor;
  items: (MenuChoice | "separator")[];
  opener: Element | null;
}

const current = signal<Menu | null>(null);

export function openMenu(anchor: Anchor, all: MenuItem[]): void {
  const items: Menu["items"] = [];
  for (const item of all) {
    if (item && (item !== "separator" || typeof items.at(-1) === "object")) items.push(item);
  }
  if (items.at(-1) === "separator") items.pop();
  if (current.value?.anchor === anchor) close();
  else if (items.length) current.value = { anchor, items, opener: document.activeElement };
}

function close(): void {
  const opener = current.value?.opener;
  current.value = null;
  if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
}

function moveFocus(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
  event.stopPropagation();
  if (event.key === "Enter" || event.key === " ") return;
  event.preventDefault();
  if (event.key === "Escape" || event.key === "Tab") {
    close();
    return;
  }
  const buttons = [...event.currentTarget.querySelectorAll<HTMLElement>("button:enabled")];
  const at = buttons.indexOf(document.activeElement as HTMLElement);
  const step = { ArrowDown: (at + 1) % buttons.length, ArrowUp: Math.max(at, 0) - 1, Home: 0, End: -1 }[event.key];
  const typed = (button: HTMLElement) => button.textContent?.toLowerCase().startsWith(event.key.toLowerCase());
  (step === undefined ? [...buttons.slice(at + 1), ...buttons].find(typed) : buttons.at(step))?.focus();
}

function Choice({ item }: { item: MenuChoice }) {
  const choose = () => {
    close();
    item.run();
  };
  const role = item.checked === undefined ? "menuitem" : "menuitemcheckbox";
  return (
    <button
      type="button"
      {...{ role, "aria-checked": item.checked }}
      class={classes("option", item.danger && "danger")}
      disabled={item.disabled}
      onClick={choose}
    >
      {item.icon ? <item.icon size={15} /> : <span class="option-gap" />}
      <span class="grow truncate">{item.label}</span>
      {item.checked && <Check size={15} />}
      {item.keys && <kbd {...{ "aria-hidden": true }}>{item.keys}</kbd>}
    </button>
  );
}

export function Menus() {
  const menu = current.value;
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const popup = ref.current;
    if (!menu || !popup) return;
    showPopup(popup, menu.anchor);
    popup.focus();
    const outside = (event: Event) => {
      // The menu's own button closes it by its click.
      const onButton = menu.anchor instanceof HTMLButtonElement && menu.anchor.contains(event.target as Node);
      if (!onButton && !popup.contains(event.target as Node)) close();
    };
    addEventListener("pointerdown", outside, true);
    return () => removeEventListener("pointerdown", outside, true);
  }, [menu]);
  if (!menu) return null;
  const popup = (
    <div
      ref={ref}
      popover="manual"
      role="menu"
      class="popup"
      tabIndex={-1}
      onKeyDown={moveFocus}
      onContextMenu={(event) => event.preventDefault()}
    >
      {menu.items.map((item) => (item === "separator" ? <hr /> : <Choice item={item} />))}
    </div>
  );
  // Everything outside a modal dialog is inert.
  const dialog = menu.opener?.closest("dialog");
  return dialog ? createPortal(popup, dialog) : popup;
}

export function MenuButton({ items, ...rest }: ButtonProps & { items: () => MenuItem[] }) {
  return <Button aria-haspopup="menu" onClick={(event) => openMenu(event.currentTarget, items())} {...rest} />;
}
