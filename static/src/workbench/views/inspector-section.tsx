import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";

/** One titled block of the right-hand panel. */
export function InspectorSection(props: { title?: string; action?: ComponentChildren; children: ComponentChildren }) {
  return (
    <section class="inspector-section stack">
      {props.title && (
        <div class="row">
          <h2 class="grow truncate">{props.title}</h2>
          {props.action}
        </div>
      )}
      {props.children}
    </section>
  );
}

/** By title, so that a block stays as the user left it from one element to the next. */
const opened = signal<Record<string, boolean>>({});

/** A block that is only its title until the model calls for it, or the user opens it. */
export function FoldedSection({
  title,
  inUse,
  children,
}: {
  title: string;
  inUse: boolean;
  children: ComponentChildren;
}) {
  if (inUse && !opened.value[title]) return <InspectorSection title={title}>{children}</InspectorSection>;
  return (
    <details
      class="inspector-section"
      open={opened.value[title]}
      onToggle={(event) => (opened.value = { ...opened.value, [title]: event.currentTarget.open })}
    >
      <summary>
        <h2>{title}</h2>
      </summary>
      {/* Hidden fields would be built again at every move of the selection. */}
      {opened.value[title] && <div class="stack">{children}</div>}
    </details>
  );
}
