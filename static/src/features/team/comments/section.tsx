import { signal, useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { Button } from "../../../ui/button";
import { inspectorOpen } from "../../../workbench/navigation/panels";
import { isMember } from "../../../workbench/people/membership";
import { InspectorSection } from "../../../workbench/views/inspector-section";
import { Composer } from "./composer";
import { ThreadCard } from "./thread-card";
import { addComment, threads } from "./threads";

const wanted = signal<string | null>(null);

/** Brings a selected element's comments into view, ready to be written in. They are far down a long inspector. */
export function goToComments(id: string): void {
  inspectorOpen.value = true;
  wanted.value = id;
}

/** The comments on one element, for the inspector. */
export function CommentsSection({ id }: { id: string }) {
  const withResolved = useSignal(false);
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (wanted.value !== id) return;
    wanted.value = null;
    list.current?.parentElement?.scrollIntoView({ block: "nearest" });
    list.current?.querySelector("textarea")?.focus();
  }, [id, wanted.value]);
  if (!isMember.value) return null;
  const all = threads.value.filter((thread) => thread.keys.has(id));
  const resolved = all.filter((thread) => thread.resolved).length;
  const toggle = () => {
    withResolved.value = !withResolved.value;
  };
  const action = resolved > 0 && (
    <Button small variant="ghost" aria-pressed={withResolved.value} onClick={toggle}>
      {resolved} resolved
    </Button>
  );
  return (
    <InspectorSection title="Comments" action={action}>
      <div ref={list} class="stack">
        {all.map(
          (thread) => (withResolved.value || !thread.resolved) && <ThreadCard key={thread.id} thread={thread} />,
        )}
        <Composer about={id} label="Add a comment" action="Comment" send={(text) => addComment(id, text)} />
      </div>
    </InspectorSection>
  );
}
