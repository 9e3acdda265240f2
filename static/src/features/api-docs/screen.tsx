import "./api-docs.css";
import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { API, apiUrl, messageOf, send } from "../../api/client";
import { Notice } from "../../ui/feedback";
import { Frame, Heading } from "../../workbench/screens/frame";
import { SearchBox } from "../../workbench/screens/search-box";
import type { Screens } from "../../workbench/screens/start";
import { showRoutes } from "./swagger";

function ApiDocsScreen() {
  const routes = useRef<HTMLDivElement>(null);
  const search = useSignal("");
  const error = useSignal<string | null>(null);
  useEffect(() => {
    // Not api.get, which would give the largest limits as bigints. Swagger UI refuses those.
    send("GET", "/openapi.json")
      .then((response) => response.json())
      .then((description) => routes.current && showRoutes(routes.current, description, search))
      .catch((fault) => {
        error.value = messageOf(fault);
      });
  }, []);
  return (
    <Frame>
      <Heading title="REST API">
        All that the browser does, a script can do. Make a token on your <a href="/account">account page</a>. The routes
        below are under <code>{API}</code>, and are also described in <a href={apiUrl("/openapi.json")}>OpenAPI</a>.
      </Heading>
      <pre class="api-first">{`curl -H "Authorization: Bearer $TREEFALL_TOKEN" ${location.origin}${API}/models`}</pre>
      {error.value && <Notice tone="danger">{error.value}</Notice>}
      <SearchBox label="Search routes" text={search} />
      <div ref={routes} id="api-routes" />
    </Frame>
  );
}

export const apiScreens: Screens = { "api-docs": ApiDocsScreen };
