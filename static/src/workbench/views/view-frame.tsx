import type { ComponentChildren } from "preact";

interface ViewFrameProps {
  title: string;
  /** One sentence on what the view is for. */
  hint?: string;
  /** Follows the title, and chooses among the parts of the view. */
  switcher?: ComponentChildren;
  actions?: ComponentChildren;
  /** The children reach to the edges and do their own scrolling. */
  flush?: boolean;
  children: ComponentChildren;
}

/** The heading and scrolling body of a view that is not a diagram. */
export function ViewFrame({ title, hint, switcher, actions, flush, children }: ViewFrameProps) {
  return (
    <div class="view-frame">
      <div class="view-header row wrap">
        <h2>{title}</h2>
        {switcher}
        <span class="view-hint muted truncate" title={hint}>
          {hint}
        </span>
        {actions}
      </div>
      <div class={flush ? "view-body flush" : "view-body stack"}>{children}</div>
    </div>
  );
}
