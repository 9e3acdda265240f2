import { readOnly } from "../../store/document";
import { view } from "../../store/view";
import type { Icon } from "../../ui/button";
import type { MenuChoice } from "../../ui/overlays/menu";
import { toastError } from "../../ui/overlays/toast";

/** Something the user can do. One table of these drives the keys, the menus, the palette and the help. */
export interface Action {
  id: string;
  label: string;
  /** Its heading in the help. */
  group: string;
  icon?: Icon;
  /** Such as "e", "Shift+Enter" or "Mod+z", where Mod is Ctrl or Command. The first is the one shown. */
  keys?: string[];
  /** Shown in place of the first of `keys`. */
  keysLabel?: string;
  /** The kinds of view that it belongs to. Left out, all. */
  views?: string[];
  /** It changes the model, so readers are not offered it. */
  edits?: boolean;
  /** Its keys work while the user is in a text field too. */
  whileTyping?: boolean;
  /** Also offered in the diagram's context menu. */
  inContextMenu?: boolean;
  /** Also offered in the inspector while several elements are selected. */
  forSeveral?: boolean;
  /** Left out of the palette, as moving the selection is. */
  keysOnly?: boolean;
  danger?: boolean;
  enabled?: () => boolean;
  checked?: () => boolean;
  /** Given the entry of `keys` that was pressed, if any. */
  run: (keys?: string) => unknown;
}

export function isAvailable(action: Action): boolean {
  if (action.views && !action.views.includes(view.value.kind)) return false;
  return !(action.edits && readOnly.value) && (action.enabled?.() ?? true);
}

const APPLE = /Mac|iPhone|iPad/.test(navigator.platform);
const KEY_NAMES: Record<string, string> = {
  Mod: APPLE ? "⌘" : "Ctrl",
  Alt: APPLE ? "⌥" : "Alt",
  ArrowUp: "↑",
  ArrowDown: "↓",
  ArrowLeft: "←",
  ArrowRight: "→",
  Escape: "Esc",
  Delete: "Del",
};

/** A shortcut as it is printed on this keyboard. */
export const keyLabel = (keys: string): string =>
  keys
    .split(/\+(?=.)/)
    .map((key) => KEY_NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key))
    .join(" ");

export const shortcutOf = ({ keys, keysLabel }: Action): string => keysLabel ?? keyLabel(keys?.[0] ?? "");

export const menuChoice = (action: Action): MenuChoice => ({
  label: action.label,
  icon: action.icon,
  keys: shortcutOf(action),
  checked: action.checked?.(),
  disabled: !isAvailable(action),
  danger: action.danger,
  run: () => perform(action),
});

export function perform(action: Action, keys?: string): void {
  if (isAvailable(action)) Promise.resolve(action.run(keys)).catch(toastError);
}
