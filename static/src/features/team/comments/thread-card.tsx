import "./comments.css";
import { Check, RotateCcw, Trash2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { role } from "../../../store/document";
import { classes, IconButton } from "../../../ui/button";
import { Badge } from "../../../ui/feedback";
import { plural } from "../../../ui/format";
import { Moment } from "../../../ui/moment";
import { confirmDialog } from "../../../ui/overlays/dialog";
import { toastError } from "../../../ui/overlays/toast";
import { Avatar } from "../../../workbench/people/people";
import { account } from "../../../workbench/screens/start";
import { Composer } from "./composer";
import { type Comment, deleteComment, reply, setResolved, type Thread } from "./threads";

function Message({ comment, children }: { comment: Comment | Thread; children?: ComponentChildren }) {
  const { author, created_at, text } = comment;
  const remove = async () => {
    const replies = "replies" in comment ? comment.replies.length : 0;
    const message = `${replies ? `Its ${plural(replies, "reply", "replies")} will go too. ` : ""}This cannot be undone.`;
    if (await confirmDialog({ title: "Delete this comment?", message, action: "Delete", danger: true })) {
      await deleteComment(comment).catch(toastError);
    }
  };
  return (
    <div class="comment">
      <div class="row">
        <Avatar small person={author} />
        <span class="grow truncate">
          <bdi class="person-name">{author.name}</bdi>{" "}
          <span class="field-note">
            <Moment at={created_at} />
          </span>
        </span>
        {(author.username === account.value?.username || role.value === "owner") && (
          <IconButton small class="comment-delete" icon={Trash2} label="Delete comment" onClick={remove} />
        )}
        {children}
      </div>
      <p dir="auto">{text}</p>
    </div>
  );
}

export function ThreadCard({ thread, heading }: { thread: Thread; heading?: ComponentChildren }) {
  const { id, resolved, replies } = thread;
  return (
    <article class={classes("thread", resolved && "resolved")}>
      {heading}
      <Message comment={thread}>
        <IconButton
          small
          icon={resolved ? RotateCcw : Check}
          label={resolved ? "Reopen" : "Resolve"}
          onClick={() => setResolved(thread, !resolved).catch(toastError)}
        />
      </Message>
      {replies.map((comment) => (
        <Message key={comment.id} comment={comment} />
      ))}
      {resolved ? (
        <div>
          <Badge tone="success">Resolved</Badge>
        </div>
      ) : (
        <Composer about={id} label="Reply" action="Reply" send={(text) => reply(thread, text)} />
      )}
    </article>
  );
}
