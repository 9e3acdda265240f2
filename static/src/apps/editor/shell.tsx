import "./editor.css";
import { computed } from "@preact/signals";
import { Network } from "lucide-preact";
import { looseGates } from "../../model/graph";
import { doc, readOnly } from "../../store/document";
import { openView, pageKey, shownGate, type View, view } from "../../store/view";
import { EmptyState } from "../../ui/feedback";
import { ActionButton } from "../../workbench/actions/action-button";
import { inspectorOpen, sidebarOpen } from "../../workbench/navigation/panels";
import { features, viewOf } from "../../workbench/registry";
import { BottomPanel } from "./bottom-panel";
import { Header } from "./header";
import { Sidebar } from "./sidebar";

/** The entry for the view on show, unless its element has gone. */
const entry = computed(() => {
  const { kind, id = "" } = view.value;
  const found = viewOf(kind);
  return found?.of && !doc.value[found.of][id] ? undefined : found;
});

function firstView(): View {
  const [offered] = view.value.kind ? [] : features().flatMap((feature) => feature.firstView?.(doc.value) ?? []);
  if (offered) return offered;
  const [first] = Object.entries(doc.value.event_trees);
  const gate = shownGate.value ?? looseGates(doc.value)[0];
  // A model with event trees is about them, but after a deletion the user stays among the fault trees.
  if (first && !(gate && view.value.kind === "gate"))
    return { kind: first[1].initiator?.centre ? "bow-tie" : "event-tree", id: first[0] };
  return gate ? { kind: "gate", id: gate } : { kind: "" };
}

/** Leaves a view that shows nothing for one that does. Run it as an effect. */
export function keepViewValid(): void {
  if (!entry.value) openView(firstView(), { replace: true });
}

function NoTrees() {
  const actions = !readOnly.value && (
    <>
      <ActionButton action="add-tree" variant="primary">
        New fault tree
      </ActionButton>
      <ActionButton action="equations" variant={undefined}>
        Type equations
      </ActionButton>
    </>
  );
  return (
    <EmptyState icon={Network} title="This model has no trees yet" actions={actions}>
      Start from the event that must not happen, and work down to its causes.
    </EmptyState>
  );
}

export function Shell() {
  const { Main = NoTrees, Inspector } = entry.value ?? {};
  const id = view.value.id ?? "";
  return (
    <div class="editor">
      <Header />
      {sidebarOpen.value && <Sidebar />}
      <main class="editor-main">
        <Main key={pageKey.value} id={id} />
      </main>
      {Inspector && inspectorOpen.value && (
        <aside class="editor-inspector" aria-label="Inspector">
          <Inspector key={pageKey.value} id={id} />
        </aside>
      )}
      <BottomPanel />
    </div>
  );
}
