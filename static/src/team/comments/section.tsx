import { useSignal } from "@preact/signals";
import { InspectorSection } from "../../inspector/section";
import { Button } from "../../ui/button";
import { isMember } from "../membership";
import { Composer } from "./composer";
import { ThreadCard } from "./thread-card";
import { addComment, threads } from "./threads";

/** The comments on one element, for the inspector. */
export function CommentsSection({ id }: { id: string }) {
  const withResolved = useSignal(false);
  if (!isMember.value) return null;
  const all = threads.value.filter((thread) => thread.element === id);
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
      {all.map((thread) => (withResolved.value || !thread.resolved) && <ThreadCard key={thread.id} thread={thread} />)}
      <Composer about={id} label="Add a comment" action="Comment" send={(text) => addComment(id, text)} />
    </InspectorSection>
  );
}
