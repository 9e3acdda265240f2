/** Taking component types from another model, and following its changes. */
import { computed, signal, useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { messageOf } from "../../api/client";
import type { Received, Sent } from "../../api/types";
import { compact, equal } from "../../model/changes";
import type { ComponentType } from "../../model/types";
import { doc, modelId, modelPath } from "../../store/document";
import { edit } from "../../store/edits";
import { Button } from "../../ui/button";
import { Notice } from "../../ui/feedback";
import { Checkbox, Select } from "../../ui/fields";
import { plural } from "../../ui/format";
import { fetchAll } from "../../ui/listing";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { toastError } from "../../ui/overlays/toast";
import { isMember } from "../../workbench/people/membership";

type Offer = Sent<"OfferedType">;

const contentOf = (type: ComponentType) => compact({ ...type, library: null });

const reported = signal<Sent<"TypeUpdate">[]>([]);

/** By the type's id. One that has been taken since the server was asked is no longer among them. */
export const updates = computed(() => {
  const pending = reported.value.filter(({ id, offered }) => {
    const type = doc.value.component_types[id];
    return type?.library && !(offered && equal(contentOf(type), contentOf(offered)));
  });
  return new Map(pending.map((update) => [update.id, update]));
});

export async function checkLibraries(): Promise<void> {
  if (!isMember.peek() || !Object.values(doc.peek().component_types).some(({ library }) => library)) return;
  reported.value = await fetchAll(`${modelPath}/component-types/updates`);
}

export const takeUpdate = (id: string, offered: ComponentType): boolean =>
  edit(`Update ${offered.name} from its library`, (draft) => draft.put("component_types", id, offered));

const isTaken = (library: string, { id }: Offer) =>
  Object.values(doc.value.component_types).some(
    ({ library: from }) => from?.model_id === library && from.type_id === id,
  );

function Offers({ library, close }: { library: string; close: () => void }) {
  const offers = useSignal<Offer[] | null>(null);
  const fault = useSignal<string | null>(null);
  const chosen = useSignal<Offer[]>([]);
  useEffect(() => {
    fetchAll<Offer>(`/models/${library}/component-types`).then(
      (found) => (offers.value = found),
      (error) => (fault.value = messageOf(error)),
    );
  }, []);
  if (fault.value) return <Notice tone="danger">{fault.value}</Notice>;
  if (!offers.value?.length)
    return <p class="muted">{offers.value ? "That model has no component types." : "Reading…"}</p>;
  const take = () => {
    close();
    edit("Take component types", (draft) => {
      for (const offer of chosen.value) draft.add("component_types", offer.component_type);
    });
  };
  return (
    <>
      {offers.value.map((offer) => {
        const { name, description } = offer.component_type;
        const taken = isTaken(library, offer);
        return (
          <Checkbox
            key={offer.id}
            label={[name, description].filter(Boolean).join(": ") + (taken ? " (taken already)" : "")}
            disabled={taken}
            checked={taken || chosen.value.includes(offer)}
            onChange={(on) =>
              (chosen.value = on ? [...chosen.value, offer] : chosen.value.filter((it) => it !== offer))
            }
          />
        );
      })}
      <div class="row">
        <span class="grow" />
        <Button variant="primary" disabled={!chosen.value.length} onClick={take}>
          Take {plural(chosen.value.length, "type")}
        </Button>
      </div>
    </>
  );
}

function LibraryDialog({ models, close }: { models: Received<"ModelSummary">[]; close: () => void }) {
  const usedBefore = Object.values(doc.peek().component_types).map(({ library }) => library?.model_id);
  const library = useSignal(models.find(({ id }) => usedBefore.includes(id))?.id ?? "");
  const options = [
    { value: "", label: models.length ? "Choose a model" : "You have no other model", disabled: true },
    ...models.map(({ id, name }) => ({ value: id, label: name || "Untitled" })),
  ];
  return (
    <Dialog title="Take component types from another model" onClose={close}>
      <Select
        label="Library"
        hint="This model gets copies. When the library changes, you are offered the update."
        value={library.value}
        options={options}
        onChange={(id) => (library.value = id)}
      />
      {library.value && <Offers key={library.value} library={library.value} close={close} />}
    </Dialog>
  );
}

export function takeFromLibrary(): void {
  fetchAll<Received<"ModelSummary">>("/models").then((all) => {
    openDialog((close) => <LibraryDialog models={all.filter(({ id }) => id !== modelId)} close={close} />);
  }, toastError);
}
