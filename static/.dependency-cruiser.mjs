// The rules of docs/browser.md, for `npm run layers`. Imports of types count like any other.
import { LAYERS } from "./layers.mjs";

const inAnyOf = (layers) => `^src/(${layers.join("|")})/`;
const FEATURE = "^src/features/([^/]+)/";
const INDEX = "^src/features/[^/]+/index\\.ts$";

const rules = [
  ...LAYERS.slice(1).map((layer, above) => ({
    name: `${layer}-imports-only-lower-layers`,
    from: { path: inAnyOf([layer]) },
    to: { path: inAnyOf(LAYERS.slice(0, above + 1)) },
  })),
  { name: "every-file-is-in-a-layer", from: {}, to: { path: "^src/", pathNot: inAnyOf(LAYERS) } },
  { name: "no-circles", from: {}, to: { circular: true } },
  {
    name: "features-meet-at-the-index",
    from: { path: FEATURE },
    to: { path: "^src/features/", pathNot: ["^src/features/$1/", INDEX] },
  },
  { name: "apps-use-the-index", from: { path: "^src/apps/" }, to: { path: "^src/features/", pathNot: INDEX } },
  {
    name: "apps-stand-apart",
    from: { path: "^src/apps/([^/]+)/" },
    to: { path: "^src/apps/", pathNot: "^src/apps/$1/" },
  },
  {
    name: "the-report-has-no-open-document",
    from: { path: "^src/(apps/report|workbench/report|drawing)/" },
    to: { path: "^src/store/" },
  },
  // An import that the tool cannot follow would escape the other rules.
  { name: "every-import-is-found", from: {}, to: { path: "^\\.", couldNotResolve: true } },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: "error" })),
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
  },
};
