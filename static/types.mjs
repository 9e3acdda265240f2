// Generates src/api/schema.d.ts from the server's own OpenAPI description.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import openapi, { astToString } from "openapi-typescript";

const local = ["../.venv/bin/python", "../.venv/Scripts/python.exe"].map((path) => resolve(path)).find(existsSync);
const script = "import json, app.server; print(json.dumps(app.server.openapi_document()))";
const description = execFileSync(process.env.PYTHON ?? local ?? "python3", ["-c", script], {
  cwd: "..",
  maxBuffer: 2 ** 26,
});
const types = await openapi(JSON.parse(description), { defaultNonNullable: false });
await writeFile("src/api/schema.d.ts", astToString(types));
