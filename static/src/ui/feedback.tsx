/** Badges, notices and empty panels. */
import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { classes, type Icon } from "./button";

export type Tone = "accent" | "danger" | "warning" | "success";

const ICONS = { accent: Info, danger: CircleAlert, warning: TriangleAlert, success: CircleCheck };

export function Badge({ tone, title, children }: { tone?: Tone; title?: string; children: ComponentChildren }) {
  return (
    <span class={classes("badge", tone && `tone-${tone}`)} title={title}>
      {children}
    </span>
  );
}

export function Notice({ tone, children }: { tone?: Tone; children: ComponentChildren }) {
  const Icon = ICONS[tone ?? "accent"];
  return (
    <div class={classes("notice", tone && `tone-${tone}`)} role={tone === "danger" ? "alert" : undefined}>
      <Icon size={15} />
      <div class="grow">{children}</div>
    </div>
  );
}

interface EmptyStateProps {
  icon?: Icon;
  title: string;
  /** What to do next. */
  children?: ComponentChildren;
  actions?: ComponentChildren;
}

export function EmptyState({ icon: Icon, title, children, actions }: EmptyStateProps) {
  return (
    <div class="empty-state">
      {Icon && <Icon size={24} />}
      <strong>{title}</strong>
      {children && <div>{children}</div>}
      {actions && <div class="row wrap">{actions}</div>}
    </div>
  );
}
