import type { ComponentProps, ComponentType } from "preact";
import { steady } from "./steady";

/** An icon of lucide-preact, or one of ours that takes a size. */
export type Icon = ComponentType<{ size?: number }>;

export interface ButtonProps extends Omit<ComponentProps<"button">, "icon" | "class"> {
  variant?: "primary" | "ghost" | "danger";
  small?: boolean;
  icon?: Icon;
  class?: string;
}

export const classes = (...names: (string | false | null | undefined)[]): string => names.filter(Boolean).join(" ");

/** Beside a label. Icons cost more to render than all else in a button. */
export const SmallIcon = steady(({ icon: Icon }: { icon: Icon }) => <Icon size={15} />);

export function Button({ variant, small, icon, class: extra, children, ...rest }: ButtonProps) {
  return (
    <button type="button" class={classes("button", variant, small && "small", extra)} {...rest}>
      {icon && <SmallIcon icon={icon} />}
      {children}
    </button>
  );
}

export function IconButton({ label, class: extra, ...rest }: ButtonProps & { label: string; icon: Icon }) {
  return <Button variant="ghost" class={classes("icon-only", extra)} aria-label={label} title={label} {...rest} />;
}
