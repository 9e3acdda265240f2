import type { ComponentProps, ComponentType } from "preact";

/** An icon of lucide-preact, or one of ours that takes a size. */
export type Icon = ComponentType<{ size?: number }>;

export interface ButtonProps extends Omit<ComponentProps<"button">, "icon" | "class"> {
  variant?: "primary" | "ghost" | "danger";
  small?: boolean;
  icon?: Icon;
  class?: string;
}

export const classes = (...names: (string | false | null | undefined)[]): string => names.filter(Boolean).join(" ");

export function Button({ variant, small, icon: Icon, class: extra, children, ...rest }: ButtonProps) {
  return (
    <button type="button" class={classes("button", variant, small && "small", extra)} {...rest}>
      {Icon && <Icon size={15} />}
      {children}
    </button>
  );
}

export function IconButton({ label, class: extra, ...rest }: ButtonProps & { label: string; icon: Icon }) {
  return <Button variant="ghost" class={classes("icon-only", extra)} aria-label={label} title={label} {...rest} />;
}
