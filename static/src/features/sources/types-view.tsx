import { Boxes, LibraryBig } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { compact } from "../../model/changes";
import { nameOf } from "../../model/graph";
import type { ComponentType } from "../../model/types";
import { doc, readOnly, revision } from "../../store/document";
import { Button } from "../../ui/button";
import { Notice } from "../../ui/feedback";
import { plural } from "../../ui/format";
import { toastError } from "../../ui/overlays/toast";
import { EventNames } from "../../workbench/results/event-names";
import { type CardProps, ElementCards } from "../../workbench/views/element-cards";
import { FailureFields } from "../failure-data";
import { detailsOf } from "../team";
import { checkLibraries, takeFromLibrary, takeUpdate, updates } from "./library";
import { eventsOf } from "./types";

function Difference({ id, type }: { id: string; type: ComponentType }) {
  const update = updates.value.get(id);
  if (!update) return null;
  const { offered, reason } = update;
  if (!offered) return <Notice>It cannot be compared with its library. {reason}</Notice>;
  const [before, after] = [type, offered].map((side) => compact({ ...side, library: null }));
  const count = eventsOf(doc.value, id).length;
  return (
    <Notice tone="warning">
      <div class="row">
        <div class="grow">
          <strong>
            It differs from revision {offered.library?.revision} of <bdi>{offered.library?.name}</bdi>.
          </strong>
          {detailsOf({ before, after }, doc.value, doc.value).map((line) => (
            <p key={line}>{line}</p>
          ))}
        </div>
        {!readOnly.value && (
          <Button onClick={() => takeUpdate(id, offered)}>
            Update it{count > 0 && ` and ${plural(count, "event")}`}
          </Button>
        )}
      </div>
    </Notice>
  );
}

function TypeCard({ id, element, change }: CardProps<"component_types">) {
  const users = eventsOf(doc.value, id).map((event) => nameOf(doc.value, event));
  const { library, failure } = element;
  return (
    <>
      <Difference id={id} type={element} />
      <div class="card-columns">
        <div class="stack">
          <FailureFields
            failure={failure}
            initiating={failure?.model === "frequency"}
            onChange={(next, how) => change({ failure: next }, how)}
          />
        </div>
        <div class="stack">
          <div class="field">
            <span class="field-label">Used by</span>
            {users.length ? (
              <EventNames names={users} most={12} />
            ) : (
              <span class="muted">Nothing yet. Select an event, and choose it under “Where the data come from”.</span>
            )}
          </div>
          {library && (
            <p class="muted">
              Taken from revision {library.revision} of{" "}
              <a href={`/models/${encodeURIComponent(library.model_id)}#component-types/${library.type_id}`}>
                <bdi>{library.name}</bdi>
              </a>
              .{" "}
              {!readOnly.value && (
                <button type="button" class="link" onClick={() => change({ library: null })}>
                  Stop following it
                </button>
              )}
            </p>
          )}
        </div>
      </div>
    </>
  );
}

export function TypesView({ id }: { id: string }) {
  useEffect(() => void checkLibraries().catch(toastError), [revision.value]);
  const users = (key: string) => eventsOf(doc.value, key).length;
  return (
    <ElementCards
      collection="component_types"
      title="Component types"
      icon={Boxes}
      hint="Failure data that many events share."
      empty="A component type holds the failure data and source of one kind of equipment, such as a make of valve. Change it once, and all its events follow."
      focus={id}
      stem="Type "
      Card={TypeCard}
      warnOfDeleting={(key) =>
        users(key) > 0 && `${plural(users(key), "event")} will keep these failure data and this source as their own.`
      }
      actions={
        !readOnly.value && (
          <Button small icon={LibraryBig} onClick={takeFromLibrary}>
            Take from another model
          </Button>
        )
      }
    />
  );
}
