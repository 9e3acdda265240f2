import { Trash2, Undo2 } from "lucide-preact";
import { api } from "../../api/client";
import { Button } from "../../ui/button";
import { EmptyState } from "../../ui/feedback";
import { ListingFooter, useListing } from "../../ui/listing";
import { Moment } from "../../ui/moment";
import { confirmDialog } from "../../ui/overlays/dialog";
import { toast } from "../../ui/overlays/toast";
import { Frame, Heading, Sheet } from "../../workbench/screens/frame";
import { type ModelSummary, sizeOf, titleOf } from "./model-list";

export function TrashScreen() {
  const models = useListing<ModelSummary>("/models", { trashed: true }, 20);
  const restore = async (model: ModelSummary) => {
    await api.post(`/models/${model.id}/untrash`);
    const action = { label: "Open", run: () => location.assign(`/models/${model.id}`) };
    toast(`“${titleOf(model)}” is back among your models.`, { action });
  };
  const destroy = async (model: ModelSummary) => {
    const message = `“${titleOf(model)}” goes, for everyone, with its history, comments and results. This cannot be undone.`;
    if (await confirmDialog({ title: "Delete for good?", message, action: "Delete for good", danger: true })) {
      await api.delete(`/models/${model.id}/trash`);
    }
  };
  return (
    <Frame>
      <Heading title="Trash">A model stays here, hidden from its members, until you restore or delete it.</Heading>
      <div class="stack">
        {models.page?.total === 0 && (
          <div class="card">
            <EmptyState icon={Trash2} title="The trash is empty">
              Go back to <a href="/">your models</a>.
            </EmptyState>
          </div>
        )}
        {!!models.page?.total && (
          <Sheet columns={["Name", "Size", "Edited"]}>
            {models.page.items.map((model) => (
              <tr key={model.id}>
                <td class="truncate">
                  <bdi>{titleOf(model)}</bdi>
                </td>
                <td class="muted">{sizeOf(model)}</td>
                <td class="muted">
                  <Moment at={model.updated_at} />
                </td>
                <td>
                  <div class="row">
                    <Button small icon={Undo2} onClick={() => models.after(restore(model))}>
                      Restore
                    </Button>
                    <Button small variant="danger" onClick={() => models.after(destroy(model))}>
                      Delete
                    </Button>
                  </div>
                </td>
              </tr>
            ))}
          </Sheet>
        )}
        <ListingFooter listing={models} />
      </div>
    </Frame>
  );
}
