import { Button, type ButtonProps, classes } from "../../ui/button";
import { isAvailable, perform, shortcutOf } from "./action";
import { actionNamed, isTyping } from "./keyboard";

/** The button for an action of the table: its icon alone, or with the children as its text. */
export function ActionButton({ action: id, children, onClick, ...rest }: ButtonProps & { action: string }) {
  const action = actionNamed(id);
  const keys = shortcutOf(action);
  return (
    <Button
      variant="ghost"
      icon={action.icon}
      class={classes(!children && "icon-only")}
      aria-label={children ? undefined : action.label}
      title={keys ? `${action.label} (${keys})` : action.label}
      aria-pressed={action.checked?.()}
      disabled={!isAvailable(action)}
      // The keyboard stays where it was, in the diagram or the grid, unless a field has something to commit.
      onMouseDown={(event) => isTyping(document.activeElement) || event.preventDefault()}
      onClick={onClick ?? (() => perform(action))}
      {...rest}
    >
      {children}
    </Button>
  );
}
