import { useSignal } from "@preact/signals";
import { MessageSquare } from "lucide-preact";
import { EmptyState } from "../../../ui/feedback";
import { Segmented } from "../../../ui/fields";
import { isMember } from "../../../workbench/people/membership";
import { ViewFrame } from "../../../workbench/views/view-frame";
import { locate } from "../locate";
import { Composer } from "./composer";
import { goToComments } from "./section";
import { ThreadCard } from "./thread-card";
import { addComment, openThreads, threads } from "./threads";

function Subject({ id }: { id: string | null }) {
  const subject = id ? locate(id) : undefined;
  if (!subject)
    return <span class="field-label">{id ? "On an element that has been deleted" : "On the whole model"}</span>;
  return (
    <button
      type="button"
      class="link truncate"
      onClick={() => {
        subject.open();
        goToComments(subject.key);
      }}
    >
      <bdi>{subject.caption}</bdi>
    </button>
  );
}

/** `id` is that of a thread that someone was led to, which comes first. */
export function CommentsView({ id }: { id: string }) {
  const shown = useSignal<"open" | "resolved">("open");
  if (!isMember.value) return <EmptyState icon={MessageSquare} title="Only members see the comments" />;
  const lists = { open: openThreads.value, resolved: threads.value.filter((thread) => thread.resolved) };
  const filter = (
    <Segmented
      label="Comments to show"
      value={shown.value}
      options={[
        { value: "open", label: `Open (${lists.open.length})` },
        { value: "resolved", label: `Resolved (${lists.resolved.length})` },
      ]}
      onChange={(chosen) => {
        shown.value = chosen;
      }}
    />
  );
  const sought = shown.value === "open" ? threads.value.filter((thread) => thread.id === id) : [];
  const list = [...new Set([...sought, ...lists[shown.value].toReversed()])];
  return (
    <ViewFrame
      title="Comments"
      hint="The newest first. Write @name to put a comment on a member’s list of things to do."
      actions={filter}
    >
      <div class="stack thread-list">
        {shown.value === "open" && (
          <Composer
            about=""
            label="Comment on the whole model"
            action="Comment"
            send={(text) => addComment(null, text)}
          />
        )}
        {list.map((thread) => (
          <ThreadCard key={thread.id} thread={thread} heading={<Subject id={thread.element} />} />
        ))}
        {!list.length && (
          <EmptyState icon={MessageSquare} title={`No ${shown.value} comments`}>
            To comment on a gate, event, barrier or sequence, select it and write in the panel on the right.
          </EmptyState>
        )}
      </div>
    </ViewFrame>
  );
}
