import { X } from "lucide-preact";
import { api } from "../../api/client";
import type { Received } from "../../api/types";
import { IconButton } from "../../ui/button";
import { ListingFooter, useListing } from "../../ui/listing";
import { Moment } from "../../ui/moment";
import { Section, Sheet } from "../../workbench/screens/frame";
import { titleOf } from "./model-list";

type Task = Received<"Task">;

const DEEDS: Record<Task["kind"], string> = {
  review: "asks you for a review",
  "changes-requested": "asks for changes",
  approved: "completed the approval",
  mention: "mentioned you",
};

const addressOf = ({ model, review, thread }: Task) =>
  `/models/${model}#${review ? `reviews/${review}` : `comments/${thread}`}`;

export function ThingsToDo() {
  const tasks = useListing<Task>("/tasks", {}, 5);
  if (!tasks.page?.total) return null;
  return (
    <Section title="Things to do">
      <Sheet columns={["What", "Model", "When"]}>
        {tasks.page.items.map((task) => (
          <tr key={task.id}>
            <td>
              <a class="model-link" href={addressOf(task)}>
                <strong class="truncate">
                  <bdi>{task.author.name}</bdi> {DEEDS[task.kind]}
                </strong>
                <bdi class="truncate muted">{task.text}</bdi>
              </a>
            </td>
            <td class="muted">
              <div class="truncate model-edited">
                <bdi>{titleOf({ name: task.model_name })}</bdi>
              </div>
            </td>
            <td class="muted">
              <Moment at={task.created_at} />
            </td>
            <td>
              {task.kind !== "review" && (
                <IconButton icon={X} label="Dismiss" onClick={() => tasks.after(api.delete(`/tasks/${task.id}`))} />
              )}
            </td>
          </tr>
        ))}
      </Sheet>
      <ListingFooter listing={tasks} />
    </Section>
  );
}
