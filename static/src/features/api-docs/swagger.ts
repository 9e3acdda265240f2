/** Swagger UI, which templates/api_docs.html loads as it was published. */

import { effect, type Signal } from "@preact/signals";
import { theme } from "../../ui/theme";
import { type Description, forTrying, writtenOut } from "./description";

declare const SwaggerUIBundle: (options: object) => { layoutActions: { updateFilter(phrase: string): void } };

/** The part of Immutable.js, in which Swagger UI keeps the routes, that the search needs. */
interface Collection {
  size: number;
  get(key: string): string & Collection;
  getIn(path: string[]): string | undefined;
  set(key: string, value: Collection): Collection;
  map(change: (item: Collection) => Collection): Collection;
  filter(keep: (item: Collection) => boolean): Collection;
}

/** Swagger UI's own search looks only at the groups' names. */
function searchRoutes(groups: Collection, phrase: string): Collection {
  const words = phrase.toLowerCase().split(/\s+/);
  const matches = (route: Collection) => {
    const text = `${route.get("method")} ${route.get("path")} ${route.getIn(["operation", "summary"])}`.toLowerCase();
    return words.every((word) => text.includes(word));
  };
  return groups
    .map((group) => group.set("operations", group.get("operations").filter(matches)))
    .filter((group) => group.get("operations").size > 0);
}

/** The session's cookie signs a trial, and needs its header. A script that copies the command needs a token instead. */
function sign(request: { headers: Record<string, string> }) {
  const token = request.headers.Authorization ? [] : ['-H "Authorization: Bearer $TREEFALL_TOKEN"'];
  return Object.assign(request, {
    headers: { ...request.headers, "X-Requested-With": "treefall" },
    curlOptions: token,
  });
}

/** Swagger UI's own resolver reads the whole description whenever a route is opened, which takes about a second. */
async function resolveSubtree(description: Description, path: string[]) {
  const part = path.reduce<unknown>((above, key) => (above as Record<string, unknown>)?.[key], description);
  return { spec: writtenOut(part, description.components.schemas), errors: [] };
}

function followTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const follow = () => {
    const dark = theme.value === "system" ? system.matches : theme.value === "dark";
    document.documentElement.classList.toggle("dark-mode", dark);
  };
  effect(follow);
  system.addEventListener("change", follow);
}

/** Its code blocks scroll but take no focus, and the field for a body has no label. */
function mendAccess(root: HTMLElement): void {
  new MutationObserver(() => {
    for (const block of root.querySelectorAll<HTMLElement>("pre:not([tabindex])")) block.tabIndex = 0;
    for (const body of root.querySelectorAll("textarea:not([aria-label])")) body.setAttribute("aria-label", "Body");
  }).observe(root, { childList: true, subtree: true });
}

export function showRoutes(domNode: HTMLElement, description: Description, search: Signal<string>): void {
  followTheme();
  mendAccess(domNode);
  const swagger = SwaggerUIBundle({
    domNode,
    spec: forTrying(description),
    // Left alone, it would send the description to another site to be checked.
    validatorUrl: null,
    filter: true,
    tryItOutEnabled: true,
    defaultModelsExpandDepth: -1,
    // Its colours for code fall short of WCAG AA.
    syntaxHighlight: false,
    requestInterceptor: sign,
    plugins: [
      {
        fn: { opsFilter: searchRoutes, resolveSubtree },
        components: { InfoContainer: () => null, FilterContainer: () => null },
      },
    ],
  });
  search.subscribe((phrase) => swagger.layoutActions.updateFilter(phrase));
}
