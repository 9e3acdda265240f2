import "../styles/base.css";
import { effect } from "@preact/signals";
import { CloudOff } from "lucide-preact";
import { listenForKeys } from "../actions/keyboard";
import { messageOf } from "../api/client";
import { fontsLoaded } from "../canvas/text";
import { DIAGRAM_ACTIONS } from "../diagram/actions";
import { startTyping } from "../diagram/editing";
import { pageTop } from "../diagram/page";
import { doc, readOnly } from "../store/document";
import { startLiveValues } from "../store/live";
import { startStream } from "../store/stream";
import { conflict, openModel } from "../store/sync";
import { select } from "../store/view";
import { account } from "../team/start";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/feedback";
import { mount } from "../ui/mount";
import { GENERAL_ACTIONS } from "./actions";
import { openConflict } from "./conflict-dialog";
import { FILE_ACTIONS, PICTURE_ACTIONS } from "./export";
import { keepViewValid, Shell } from "./shell";
import { ACTIONS, ON_OPEN } from "./tables";

function start(): void {
  listenForKeys([...DIAGRAM_ACTIONS, ...GENERAL_ACTIONS, ...PICTURE_ACTIONS, ...ACTIONS, ...FILE_ACTIONS]);
  effect(keepViewValid);
  effect(() => {
    document.title = `${doc.value.name} · Treefall`;
  });
  conflict.subscribe(openConflict);
  // A new tree opens ready for its top event to be typed.
  const top = doc.value.gates[pageTop.value];
  if (top && !top.inputs?.length) select([pageTop.value]);
  if (top && !top.inputs?.length && !top.description && !readOnly.value) startTyping("description");
  mount(<Shell />);
  for (const begin of ON_OPEN) begin();
  startStream();
  startLiveValues();
}

Promise.all([openModel(account.value?.username ?? ""), fontsLoaded()]).then(start, (error) =>
  mount(
    <main class="editor-failure">
      <EmptyState
        icon={CloudOff}
        title="The model could not be opened"
        actions={<Button onClick={() => location.reload()}>Try again</Button>}
      >
        {messageOf(error)}
      </EmptyState>
    </main>,
  ),
);
