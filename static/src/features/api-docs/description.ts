/** The server's OpenAPI description, made easier to try. */
import { API } from "../../api/client";

interface Schema {
  $ref?: string;
  type?: string;
  required?: string[];
  properties?: Record<string, Schema>;
  anyOf?: Schema[];
  enum?: unknown[];
  minimum?: number;
}

interface Operation {
  requestBody?: { content: Record<string, { schema: Schema; example?: unknown }> };
}

export interface Description {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

const nameIn = (reference: string) => reference.slice(reference.lastIndexOf("/") + 1);

/** The required fields alone. Swagger UI's own example fills every field, with random letters. */
function leastOf(schema: Schema, named: Record<string, Schema>): unknown {
  const meant = schema.$ref ? named[nameIn(schema.$ref)] : schema.anyOf?.[0];
  if (meant) return leastOf(meant, named);
  const { type = "object", required = [], properties = {}, minimum = 0 } = schema;
  if (type === "object") return Object.fromEntries(required.map((key) => [key, leastOf(properties[key] ?? {}, named)]));
  return schema.enum?.[0] ?? { string: "", array: [], boolean: false }[type] ?? minimum;
}

/** With short paths, and the least body that each route takes. */
export function forTrying(original: Description): object {
  const description = structuredClone(original);
  for (const { requestBody } of Object.values(description.paths).flatMap((methods) => Object.values(methods))) {
    const body = requestBody?.content["application/json"];
    if (body) body.example ??= leastOf(body.schema, description.components.schemas);
  }
  const paths = Object.entries(description.paths).map(([path, methods]) => [path.replace(API, ""), methods]);
  return { ...description, servers: [{ url: API }], paths: Object.fromEntries(paths) };
}

/** Writes out the schemas that a part refers to. A schema that holds itself keeps its reference the second time. */
export function writtenOut(part: unknown, named: Record<string, Schema>, within: string[] = []): unknown {
  if (Array.isArray(part)) return part.map((item) => writtenOut(item, named, within));
  if (typeof part !== "object" || part === null) return part;
  const { $ref, ...beside } = part as Schema;
  if ($ref && !within.includes($ref))
    return writtenOut({ ...named[nameIn($ref)], ...beside }, named, [...within, $ref]);
  return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, writtenOut(value, named, within)]));
}
