import type { Signal } from "@preact/signals";
import { Copy, Download, LogOut, Pencil, Trash2, Users } from "lucide-preact";
import { api, apiUrl } from "../../api/client";
import type { Received } from "../../api/types";
import { Badge, EmptyState } from "../../ui/feedback";
import { askForName } from "../../ui/form";
import { plural } from "../../ui/format";
import { type Listing, ListingFooter } from "../../ui/listing";
import { Moment } from "../../ui/moment";
import type { MenuItem } from "../../ui/overlays/menu";
import { toast } from "../../ui/overlays/toast";
import { RowMenu, Section, Sheet } from "../../workbench/screens/frame";
import { SearchBox } from "../../workbench/screens/search-box";
import { account } from "../../workbench/screens/start";
import { leaveModel, openShareDialog } from "../team";

export type ModelSummary = Received<"ModelSummary">;

export const titleOf = (model: { name: string }): string => model.name.trim() || "Untitled";

export function sizeOf({ gates, events, event_trees }: ModelSummary): string {
  const parts = [
    gates && plural(gates, "gate"),
    events && plural(events, "event"),
    event_trees && plural(event_trees, "event tree"),
  ];
  return parts.filter(Boolean).join(", ") || "Empty";
}

function modelActions(model: ModelSummary, models: Listing<ModelSummary>): MenuItem[] {
  const path = `/models/${model.id}`;
  const you = account.value;
  const rename = () =>
    askForName({
      title: "Rename model",
      action: "Rename",
      name: model.name,
      save: (name) => api.patch(path, { name }).then(() => models.load(0)),
    });
  const trash = async () => {
    await api.delete(path);
    const action = { label: "Undo", run: () => models.after(api.post(`${path}/untrash`)) };
    toast(`“${titleOf(model)}” is in the trash.`, { action });
  };
  const duplicate = () => models.after(api.post(`${path}/duplicate`, {}).then(() => models.load(0)));
  const owner = model.role === "owner";
  return [
    you && { label: "Share", icon: Users, run: () => openShareDialog(model, you, () => models.load()) },
    (owner || model.role === "editor") && { label: "Rename", icon: Pencil, run: rename },
    { label: "Duplicate", icon: Copy, run: duplicate },
    { label: "Download", icon: Download, run: () => location.assign(apiUrl(`${path}/export`, { format: "json" })) },
    "separator",
    owner && { label: "Move to trash", icon: Trash2, danger: true, run: () => models.after(trash()) },
    !owner && you && { label: "Leave", icon: LogOut, danger: true, run: () => models.after(leaveModel(model, you)) },
  ];
}

function Access({ model }: { model: ModelSummary }) {
  if (model.role !== "owner") return <Badge>{model.role === "editor" ? "Editor" : "Viewer"}</Badge>;
  if (model.member_count < 2) return <span class="muted">Owner</span>;
  return <span class="muted">Owner, with {plural(model.member_count - 1, "other")}</span>;
}

function Row({ model, models }: { model: ModelSummary; models: Listing<ModelSummary> }) {
  const author = model.updated_by;
  return (
    <tr>
      <td>
        <a class="model-link" href={`/models/${model.id}`}>
          <strong class="truncate">
            <bdi>{titleOf(model)}</bdi>
          </strong>
          {model.description && (
            <span class="truncate muted">
              <bdi>{model.description}</bdi>
            </span>
          )}
        </a>
      </td>
      <td class="muted">{sizeOf(model)}</td>
      <td>
        <Access model={model} />
      </td>
      <td class="muted">
        <div class="truncate model-edited">
          <Moment at={model.updated_at} />
          {author.username !== account.value?.username && (
            <>
              {" by "}
              <bdi>{author.name}</bdi>
            </>
          )}
        </div>
      </td>
      <td>
        <RowMenu of={titleOf(model)} items={() => modelActions(model, models)} />
      </td>
    </tr>
  );
}

export function ModelList({ models, search }: { models: Listing<ModelSummary>; search: Signal<string> }) {
  return (
    <Section title="Your models" actions={<SearchBox label="Search models" text={search} />}>
      {!!models.page?.total && (
        <Sheet columns={["Name", "Size", "Your role", "Edited"]}>
          {models.page.items.map((model) => (
            <Row key={model.id} model={model} models={models} />
          ))}
        </Sheet>
      )}
      {models.page?.total === 0 && (
        <div class="card">
          {search.value.trim() ? (
            <EmptyState title="No model matches">
              Try fewer letters, or look in the <a href="/trash">trash</a>.
            </EmptyState>
          ) : (
            <EmptyState title="You have no models">Start one above, or try an example below.</EmptyState>
          )}
        </div>
      )}
      <ListingFooter listing={models} />
    </Section>
  );
}
