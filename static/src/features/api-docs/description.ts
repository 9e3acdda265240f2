/** As much of OpenAPI 3.1 as the docs page reads. */

export interface Schema {
  $ref?: string;
  type?: string;
  format?: string;
  contentMediaType?: string;
  description?: string;
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  additionalProperties?: Schema | boolean;
  patternProperties?: Record<string, Schema>;
  anyOf?: Schema[];
  oneOf?: Schema[];
  enum?: unknown[];
  const?: unknown;
  default?: unknown;
  minimum?: number;
  maximum?: number;
}

export type Content = Record<string, { schema?: Schema }>;

export interface Parameter {
  name: string;
  in: string;
  required?: boolean;
  description?: string;
  schema: Schema;
}

export interface Operation {
  method: string;
  path: string;
  operationId: string;
  summary?: string;
  description?: string;
  tags?: string[];
  security?: unknown[];
  parameters?: Parameter[];
  requestBody?: { content: Content };
  responses: Record<string, { description: string; content?: Content }>;
}

export type Schemas = Record<string, Schema>;

export interface Description {
  info: { version: string; description?: string };
  paths: Record<string, Record<string, Omit<Operation, "method" | "path">>>;
  components: { schemas: Schemas };
}

export const operationsOf = ({ paths }: Description): Operation[] =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ ...operation, method: method.toUpperCase(), path })),
  );

const referredName = (schema: Schema): string => schema.$ref?.split("/").at(-1) ?? "";

export const resolve = (schema: Schema, schemas: Schemas): Schema => schemas[referredName(schema)] ?? schema;

export const choicesOf = (schema: Schema): Schema[] | undefined => schema.anyOf ?? schema.oneOf;

/** What a map's values are. */
function valuesOf({ additionalProperties: values, patternProperties }: Schema): Schema | undefined {
  return typeof values === "object" ? values : Object.values(patternProperties ?? {})[0];
}

export const isFile = (schema: Schema): boolean =>
  schema.items ? isFile(schema.items) : schema.format === "binary" || !!schema.contentMediaType;

/** A type in a few words: `list of Gate`, `"and" | "or"`. */
export function typeText(schema: Schema): string {
  const values = valuesOf(schema);
  const literals = schema.enum ?? ("const" in schema ? [schema.const] : undefined);
  if (schema.$ref) return referredName(schema).replace(/^Page_(\w+)_$/, "Page of $1");
  if (literals) return literals.map((value) => JSON.stringify(value)).join(" | ");
  if (schema.items) return `list of ${typeText(schema.items)}`;
  if (values) return `map of ${typeText(values)}`;
  if (isFile(schema)) return "file";
  return choicesOf(schema)?.map(typeText).join(" | ") ?? schema.format ?? schema.type ?? "any";
}

/** The named types that a type is made of. */
export function partsOf(schema: Schema): Schema[] {
  if (schema.$ref) return [schema];
  const inner = schema.items ?? valuesOf(schema);
  return (inner ? [inner] : (choicesOf(schema) ?? [])).flatMap(partsOf);
}

/** The least that a request must hold, for the reader to fill in. */
export function skeleton(given: Schema, schemas: Schemas): unknown {
  const schema = resolve(given, schemas);
  const [choice] = choicesOf(schema) ?? [];
  if (choice) return skeleton(choice, schemas);
  if (schema.properties) {
    const fields = Object.entries(schema.properties).filter(([name]) => schema.required?.includes(name));
    return Object.fromEntries(fields.map(([name, field]) => [name, skeleton(field, schemas)]));
  }
  const blanks: Record<string, unknown> = { string: "", integer: 1, number: 0, boolean: false, array: [] };
  return schema.const ?? schema.enum?.[0] ?? blanks[schema.type ?? ""] ?? {};
}
