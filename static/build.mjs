// Bundles each page's script and styles into dist/.
import { existsSync } from "node:fs";
import { mkdir, rename, writeFile } from "node:fs/promises";
import { build } from "esbuild";

const wanted = process.argv.length > 2 ? process.argv.slice(2) : ["editor", "pages", "report"];
const pages = wanted.map((name) => ({ in: `src/${name}/main.tsx`, out: name })).filter((page) => existsSync(page.in));

const { outputFiles } = await build({
  entryPoints: [
    ...pages,
    { in: "src/ui/early-theme.ts", out: "theme" },
    { in: "src/styles/favicon.svg", out: "favicon" },
  ],
  outdir: "dist",
  bundle: true,
  format: "esm",
  target: "es2022",
  minify: true,
  sourcemap: "linked",
  sourcesContent: false,
  loader: { ".woff2": "file", ".svg": "copy" },
  write: false,
  logLevel: "warning",
}).catch(() => process.exit(1));

// A running server must never read half a file.
await mkdir("dist", { recursive: true });
for (const file of outputFiles) {
  const draft = `${file.path}.${process.pid}`;
  await writeFile(draft, file.contents);
  await rename(draft, file.path);
}
