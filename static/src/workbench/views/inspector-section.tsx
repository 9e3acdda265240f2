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
