/** The first screen: ways to start, your models, and the examples. */
import "./home.css";
import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { api } from "../../api/client";
import type { Received } from "../../api/types";
import type { ModelDocument } from "../../model/types";
import { fetchAll, useListing } from "../../ui/listing";
import { toastError } from "../../ui/overlays/toast";
import { Frame, Heading, Section } from "../../workbench/screens/frame";
import { DropZone } from "../import";
import { ModelList, type ModelSummary } from "./model-list";
import { NEW_MODELS } from "./new-models";
import { ThingsToDo } from "./things-to-do";

type Example = Received<"Example">;

let creating = false;

async function createAndOpen(path: string, document?: ModelDocument): Promise<void> {
  // A double click must not make two.
  if (creating) return;
  creating = true;
  try {
    const { id } = await api.post<{ id: string }>(path, document);
    // A bow-tie is an event tree too, so say which of its two pictures was asked for.
    const [tree] = Object.entries(document?.event_trees ?? {}).find(([, { initiator }]) => initiator?.centre) ?? [];
    location.assign(tree ? `/models/${id}#bow-tie/${tree}` : `/models/${id}`);
  } catch (error) {
    creating = false;
    toastError(error);
  }
}

function Examples() {
  const examples = useSignal<Example[]>([]);
  useEffect(() => {
    fetchAll<Example>("/examples").then((found) => {
      examples.value = found;
    }, toastError);
  }, []);
  return (
    <Section title="Examples" about="Each opens as your own copy.">
      <div class="examples">
        {examples.value.map(({ key, name, description }) => (
          <button
            key={key}
            type="button"
            class="tile"
            title={description}
            onClick={() => createAndOpen(`/examples/${key}`)}
          >
            <strong>{name}</strong>
            <span class="muted example-text">{description}</span>
          </button>
        ))}
      </div>
    </Section>
  );
}

export function HomeScreen() {
  const search = useSignal("");
  const models = useListing<ModelSummary>("/models", { search: search.value.trim() }, 20);
  // Once there is a list it stays, or clearing a search with no match would take the search box away.
  const listed = useSignal(false);
  if (models.page?.total || models.error) listed.value = true;
  const settled = models.page !== null || listed.value;
  return (
    <Frame>
      <div style={{ visibility: settled ? undefined : "hidden" }}>
        {listed.value ? (
          <Heading title="Models">Start a new one, bring one in, or carry on where you left off.</Heading>
        ) : (
          <Heading title="Welcome to Treefall">
            Draw a tree, bring a model from another tool, or try an example.
          </Heading>
        )}
      </div>
      <div class="starters">
        {NEW_MODELS.map(({ title, about, picture, document }) => (
          <button key={title} type="button" class="tile" onClick={() => createAndOpen("/models", document())}>
            <svg class="starter-picture" viewBox="0 0 120 56" aria-hidden="true">
              {picture}
            </svg>
            <strong>{title}</strong>
            <span class="muted">{about}</span>
          </button>
        ))}
        <DropZone onImported={() => models.load(0)} />
      </div>
      <ThingsToDo />
      {listed.value && <ModelList models={models} search={search} />}
      {settled && <Examples />}
    </Frame>
  );
}
