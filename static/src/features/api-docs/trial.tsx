/** Sends one request as whoever is signed in, and shows it as a curl command too. */
import { useSignal } from "@preact/signals";
import { useId } from "preact/hooks";
import { API, ApiError, apiUrl, type RequestOptions, send } from "../../api/client";
import { Field } from "../../ui/fields";
import { Form, Input, Submit } from "../../ui/form";
import { isFile, type Operation, resolve, type Schemas, skeleton } from "./description";

const LONGEST_ANSWER = 20_000;

const shellQuoted = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;

/** Indents JSON as text, because parsing it would round a count past 2^53. */
function indented(json: string): string {
  let depth = 0;
  const line = (step: number) => {
    depth += step;
    return `\n${"  ".repeat(depth)}`;
  };
  return json.replace(/"(?:[^"\\]|\\.)*"?|\[\]|\{\}|[[\]{},:]/g, (token) => {
    if (token === "{" || token === "[") return token + line(1);
    if (token === "}" || token === "]") return line(-1) + token;
    return token === "," ? token + line(0) : token === ":" ? ": " : token;
  });
}

/** Reads only the start: a stream never ends, and a list of cut sets may be gigabytes long. */
async function answerText(response: Response): Promise<string> {
  const type = response.headers.get("content-type") ?? "";
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  const readable = /json|^text\/(?!event-stream)|\/xml/.test(type);
  let text = "";
  while (reader && readable && text.length <= LONGEST_ANSWER) {
    const { done, value } = await reader.read();
    if (done) break;
    text += value;
  }
  await reader?.cancel();
  if (!readable) return type;
  const start = text.slice(0, LONGEST_ANSWER);
  return (
    (type.includes("json") ? indented(start) : start) + (text.length > LONGEST_ANSWER ? "\n… (cut short here)" : "")
  );
}

export function Trial({ operation, schemas }: { operation: Operation; schemas: Schemas }) {
  const bodyId = useId();
  const outcome = useSignal<{ command: string; answer: string } | null>(null);
  const { method, requestBody } = operation;
  const parameters = (operation.parameters ?? []).filter((parameter) => ["path", "query"].includes(parameter.in));
  const json = requestBody?.content["application/json"]?.schema;
  const multipart = resolve(requestBody?.content["multipart/form-data"]?.schema ?? {}, schemas).properties ?? {};
  const uploads = Object.entries(multipart).filter(([, schema]) => isFile(schema));

  const run = async (text: (name: string) => string, form: HTMLFormElement) => {
    const path = operation.path
      .replace(API, "")
      .replace(/{(\w+)}/g, (_, name) => encodeURIComponent(text(`path ${name}`)));
    const query: RequestOptions["query"] = {};
    for (const { name } of parameters) query[name] = text(`query ${name}`) || null;
    const words = [`curl -X ${method} ${shellQuoted(location.origin + apiUrl(path, query))}`];
    if (operation.security?.length) words.push('-H "Authorization: Bearer $TREEFALL_TOKEN"');
    let body: unknown = uploads.length ? new FormData() : undefined;
    if (json) {
      body = JSON.parse(text("body"));
      words.push("-H 'Content-Type: application/json'", `-d ${shellQuoted(JSON.stringify(body))}`);
    }
    for (const [name, file] of new FormData(form)) {
      if (!(file instanceof File && body instanceof FormData)) continue;
      body.append(name, file);
      words.push(`-F ${shellQuoted(`${name}=@${file.name}`)}`);
    }
    const answer = await send(method, path, body, { query }).then(
      async (response) => `${response.status}\n${await answerText(response)}`,
      (error) => {
        if (!(error instanceof ApiError && error.status)) throw error;
        return `${error.status} ${error.code}\n${error.message}`;
      },
    );
    outcome.value = { command: words.join(" \\\n  "), answer };
  };

  return (
    <Form onSubmit={run}>
      {parameters.length + uploads.length > 0 && (
        <div class="field-pair">
          {parameters.map(({ name, in: place, required }) => (
            <Input key={name} label={name} name={`${place} ${name}`} required={required} />
          ))}
          {uploads.map(([name, schema]) => (
            <Input key={name} label={name} name={name} type="file" multiple={!!schema.items} required />
          ))}
        </div>
      )}
      {json && (
        <Field id={bodyId} label="Body">
          <textarea
            id={bodyId}
            name="body"
            class="input api-body"
            spellcheck={false}
            defaultValue={JSON.stringify(skeleton(json, schemas), null, 2)}
          />
        </Field>
      )}
      <div class="row">
        <Submit>Send</Submit>
        {method !== "GET" && <span class="muted">This acts on your real account and models.</span>}
      </div>
      {outcome.value && <pre>{outcome.value.command}</pre>}
      <div role="status">{outcome.value && <pre>{outcome.value.answer}</pre>}</div>
    </Form>
  );
}
