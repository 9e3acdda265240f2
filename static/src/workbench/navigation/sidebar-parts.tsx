import { Ellipsis, Plus } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { readOnly } from "../../store/document";
import { openView, pageKey, type View, viewKey } from "../../store/view";
import { classes, type Icon, IconButton, SmallIcon } from "../../ui/button";
import { formatCount } from "../../ui/format";
import { type MenuItem, openMenu } from "../../ui/overlays/menu";
import { marks } from "../registry";

interface SectionProps {
  title: string;
  add?: { label: string; run: (event: MouseEvent & { currentTarget: HTMLElement }) => void };
  children?: ComponentChildren;
}

export function SidebarSection({ title, add, children }: SectionProps) {
  return (
    <section class="sidebar-section">
      <div class="sidebar-heading row">
        <h2 class="grow">{title}</h2>
        {add && !readOnly.value && <IconButton small icon={Plus} label={add.label} onClick={add.run} />}
      </div>
      {children}
    </section>
  );
}

interface LinkProps {
  view: View;
  /** Another view of the same thing, which this row stands for too. */
  twin?: View;
  label: string;
  icon?: Icon;
  count?: number;
  /** Overrides whether it is drawn as the page on show. */
  current?: boolean;
  menu?: () => MenuItem[];
}

export function SidebarLink({ view, twin, label, icon, count, current, menu }: LinkProps) {
  const key = viewKey(view);
  const keys = twin ? [key, viewKey(twin)] : [key];
  const here = current ?? keys.includes(pageKey.value);
  const onContextMenu = (event: MouseEvent) => {
    if (!menu) return;
    event.preventDefault();
    openMenu({ x: event.clientX, y: event.clientY }, menu());
  };
  const open = (event: MouseEvent) => {
    if (event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    openView(view);
  };
  return (
    <div class={classes("sidebar-row", here && "current")}>
      <a
        href={`#${key}`}
        title={label}
        aria-current={here ? "page" : undefined}
        onClick={open}
        onContextMenu={onContextMenu}
      >
        {icon && <SmallIcon icon={icon} />}
        <span class="grow truncate">
          <bdi>{label}</bdi>
        </span>
        {keys
          .flatMap((each) => marks.value[`#${each}`] ?? [])
          .map(
            (mark) =>
              mark.kind === "person" && (
                <span class="sidebar-person" title={mark.title} style={{ background: mark.colour }} />
              ),
          )}
        {!!count && <span class="number muted">{formatCount(count)}</span>}
      </a>
      {menu && (
        <IconButton
          small
          icon={Ellipsis}
          label={`Options for ${label}`}
          onClick={(event) => openMenu(event.currentTarget, menu())}
        />
      )}
    </div>
  );
}
