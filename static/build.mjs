// Bundles each page's script and styles into dist/.
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import { LAYERS } from "./layers.mjs";

const PAGES = ["editor", "pages", "report"];
/** Served as they were published. */
const SWAGGER_UI = ["swagger-ui-bundle.js", "swagger-ui-bundle.js.LICENSE.txt", "swagger-ui.css", "LICENSE", "NOTICE"];

const bundle = (options) =>
  build({
    outdir: "dist",
    bundle: true,
    format: "esm",
    target: "es2022",
    minify: true,
    sourcemap: "linked",
    sourcesContent: false,
    write: false,
    logLevel: "warning",
    ...options,
  }).catch(() => process.exit(1));

const scripts = await bundle({
  entryPoints: [
    ...PAGES.map((page) => ({ in: `src/apps/${page}/main.tsx`, out: page })),
    { in: "src/apps/early-theme.ts", out: "theme" },
    { in: "src/ui/styles/favicon.svg", out: "favicon" },
  ],
  loader: { ".css": "empty", ".svg": "copy" },
  metafile: true,
});

/**
 * The style sheets of the code that a page really uses, the lowest layer first.
 * Left alone, esbuild would add those of all that a feature's index names, in the order of the imports.
 */
function styleSheetsOf(page) {
  const { inputs, outputs } = scripts.metafile;
  const imported = Object.keys(outputs[`dist/${page}.js`].inputs).flatMap((used) => inputs[used].imports);
  const sheets = new Set(imported.map(({ path }) => path).filter((path) => path.endsWith(".css")));
  const depth = (path) => (path.startsWith("src/") ? LAYERS.indexOf(path.split("/")[1]) : LAYERS.length);
  return [...sheets].sort().sort((a, b) => depth(b) - depth(a));
}

function bundleStyles(page) {
  const imports = styleSheetsOf(page).map((path) => `@import "./${path}";`);
  return bundle({
    stdin: { contents: imports.join("\n"), loader: "css", resolveDir: "." },
    outdir: undefined,
    outfile: `dist/${page}.css`,
    loader: { ".woff2": "file" },
  });
}

const styles = await Promise.all(PAGES.map(bundleStyles));

const copies = await Promise.all(
  SWAGGER_UI.map(async (name) => ({
    path: `dist/swagger-ui/${name}`,
    contents: await readFile(`node_modules/swagger-ui-dist/${name}`),
  })),
);

// A running server must never read half a file.
await mkdir("dist/swagger-ui", { recursive: true });
for (const file of [...scripts.outputFiles, ...styles.flatMap(({ outputFiles }) => outputFiles), ...copies]) {
  const draft = `${file.path}.${process.pid}`;
  await writeFile(draft, file.contents);
  await rename(draft, file.path);
}
