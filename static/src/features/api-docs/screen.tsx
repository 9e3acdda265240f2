/** The REST API, drawn from its own OpenAPI description. Nothing comes from another host. */
import "./api-docs.css";
import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { API, api, apiUrl, messageOf } from "../../api/client";
import { Badge, EmptyState, Notice } from "../../ui/feedback";
import { Frame, Heading, Section } from "../../workbench/screens/frame";
import { SearchBox } from "../../workbench/screens/search-box";
import type { Screens } from "../../workbench/screens/start";
import { type Content, type Description, type Operation, operationsOf, type Schemas } from "./description";
import { Disclosure, FieldRow, Prose, Shape } from "./fields";
import { Trial } from "./trial";

function Bodies({ content = {}, schemas }: { content?: Content; schemas: Schemas }) {
  return Object.entries(content).map(([type, { schema }]) => (
    <div key={type}>
      <code class="muted">{type}</code>
      {schema && /json|form/.test(type) && <Shape schema={schema} schemas={schemas} />}
    </div>
  ));
}

function Details({ operation, schemas }: { operation: Operation; schemas: Schemas }) {
  const { description, parameters, requestBody, responses } = operation;
  const answers = Object.entries(responses);
  const refusals = answers.filter(([status]) => !status.startsWith("2"));
  return (
    <div class="api-details">
      <div class="stack">
        <Prose text={description} />
        {parameters && (
          <div>
            <h3>Parameters</h3>
            {parameters.map(({ name, schema, required, in: place }) => (
              <FieldRow
                key={name}
                name={name}
                schema={schema}
                schemas={schemas}
                note={`${required ? "required, " : ""}in the ${place}`}
              />
            ))}
          </div>
        )}
        {requestBody && (
          <div>
            <h3>Request</h3>
            <Bodies content={requestBody.content} schemas={schemas} />
          </div>
        )}
        {answers
          .filter(([status]) => status.startsWith("2"))
          .map(([status, { content }]) => (
            <div key={status}>
              <h3>Answer: {status}</h3>
              {content ? <Bodies content={content} schemas={schemas} /> : <p class="muted">No body.</p>}
            </div>
          ))}
        {refusals.length > 0 && (
          <Disclosure class="api-type" summary="Errors">
            {() => (
              <>
                {refusals.map(([status, { description: meaning }]) => (
                  <div key={status} class="api-field">
                    <code>{status}</code>
                    <Prose text={meaning} />
                  </div>
                ))}
                <Bodies content={refusals[0]?.[1].content} schemas={schemas} />
              </>
            )}
          </Disclosure>
        )}
      </div>
      <div class="stack">
        <h3>Try it</h3>
        <Trial operation={operation} schemas={schemas} />
      </div>
    </div>
  );
}

function OperationRow({ operation, schemas }: { operation: Operation; schemas: Schemas }) {
  const { method, path, summary = "" } = operation;
  const line = (
    <>
      <Badge tone={method === "GET" ? undefined : method === "DELETE" ? "warning" : "accent"}>{method}</Badge>{" "}
      <code class="grow">{path.replace(API, "")}</code>{" "}
      <span class="muted">{summary.slice(0, 1) + summary.slice(1).toLowerCase()}</span>
    </>
  );
  return (
    <Disclosure class="api-operation" summary={line}>
      {() => <Details operation={operation} schemas={schemas} />}
    </Disclosure>
  );
}

function Reference({ description }: { description: Description }) {
  const search = useSignal("");
  const words = search.value.toLowerCase().split(/\s+/);
  const found = operationsOf(description).filter(({ method, path, summary, description: text = "", tags }) =>
    words.every((word) => `${method} ${path} ${summary} ${text} ${tags}`.toLowerCase().includes(word)),
  );
  const tagOf = (operation: Operation) => operation.tags?.[0] ?? "Other";
  const tags = [...new Set(found.map(tagOf))];
  return (
    <>
      <div class="row">
        <nav class="grow row wrap" aria-label="Groups of routes">
          {tags.map((tag) => (
            <a key={tag} class="button small" href={`#${tag}`}>
              {tag}
            </a>
          ))}
        </nav>
        <SearchBox label="Search routes" text={search} />
      </div>
      {tags.map((tag) => (
        <div key={tag} id={tag} class="api-group">
          <Section title={tag}>
            <div class="sheet">
              {found
                .filter((operation) => tagOf(operation) === tag)
                .map((operation) => (
                  <OperationRow
                    key={operation.operationId}
                    operation={operation}
                    schemas={description.components.schemas}
                  />
                ))}
            </div>
          </Section>
        </div>
      ))}
      {!found.length && <EmptyState title="No route matches">Try fewer words.</EmptyState>}
    </>
  );
}

export function ApiDocsScreen() {
  const description = useSignal<Description | null>(null);
  const error = useSignal<string | null>(null);
  useEffect(() => {
    api.get<Description>("/openapi.json").then(
      (loaded) => {
        description.value = loaded;
      },
      (fault) => {
        error.value = messageOf(fault);
      },
    );
  }, []);
  return (
    <Frame>
      <Heading title="REST API">
        All that the browser does, a script can do. Make a token on your <a href="/account">account page</a>. The routes
        below are under <code>{API}</code>, and are also described in <a href={apiUrl("/openapi.json")}>OpenAPI</a>.
      </Heading>
      <pre class="api-first">{`curl -H "Authorization: Bearer $TREEFALL_TOKEN" ${location.origin}${API}/models`}</pre>
      {error.value && <Notice tone="danger">{error.value}</Notice>}
      {!description.value && !error.value && <EmptyState title="Reading the routes…" />}
      {description.value && <Reference description={description.value} />}
    </Frame>
  );
}

export const apiScreens: Screens = { "api-docs": ApiDocsScreen };
