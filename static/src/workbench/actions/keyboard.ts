import { type Action, isAvailable, perform } from "./action";

/** A key press in the spelling of an action's `keys`. */
function chord(event: KeyboardEvent): string {
  let key = event.key === " " ? "Space" : event.key.length === 1 ? event.key.toLowerCase() : event.key;
  // On a layout with no Latin letters, shortcuts follow the keys' positions.
  if (/^[^ -~]$/u.test(key) && event.code.startsWith("Key")) key = event.code.slice(3).toLowerCase();
  // Shift is already part of a character such as "?".
  const shift = event.shiftKey && (key.length > 1 || /[a-z]/.test(key));
  return [(event.ctrlKey || event.metaKey) && "Mod", event.altKey && "Alt", shift && "Shift", key]
    .filter(Boolean)
    .join("+");
}

export const isTyping = (target: EventTarget | null): boolean =>
  target instanceof HTMLElement && target.matches("input:not([type=checkbox], [type=radio]), textarea, select");

/** Keys that a focused button, link or list has its own use for. */
const CONTROL_KEYS = /^(Shift\+)?(Enter|Space|Tab|Arrow.*|Home|End|Page.*)$/;

let table: Action[] = [];

export const registeredActions = (): Action[] => table;

export function actionNamed(id: string): Action {
  const action = table.find((it) => it.id === id);
  if (!action) throw new Error(`There is no action "${id}".`);
  return action;
}

/** Makes this the table of actions. Of those that share a key, the view's own come first. */
export function listenForKeys(actions: Action[]): void {
  table = actions;
  addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.isComposing || !event.key || document.querySelector("dialog[open]")) return;
    const [pressed, target] = [chord(event), event.target as HTMLElement];
    const onCanvas = target === document.body || target.closest(".canvas-surface") !== null;
    if (!onCanvas && CONTROL_KEYS.test(pressed)) return;
    const typing = isTyping(target);
    const candidates = actions.filter(
      (it) => it.keys?.includes(pressed) && (it.whileTyping || !typing) && isAvailable(it),
    );
    const action = candidates.find((it) => it.views) ?? candidates[0];
    if (!action) return;
    event.preventDefault();
    // Leaving a field commits what was typed in it.
    if (typing) target.blur();
    perform(action, pressed);
  });
}
