import "../../ui/styles/base.css";
import { effect } from "@preact/signals";
import { CloudOff } from "lucide-preact";
import { messageOf } from "../../api/client";
import { fontsLoaded } from "../../drawing/canvas/text";
import { doc } from "../../store/document";
import { startLiveValues } from "../../store/live";
import { startStream } from "../../store/stream";
import { conflict, openModel, oversized } from "../../store/sync";
import { watchTyping } from "../../store/typing";
import { Button } from "../../ui/button";
import { EmptyState } from "../../ui/feedback";
import { mount } from "../../ui/mount";
import { toastError } from "../../ui/overlays/toast";
import { listenForKeys } from "../../workbench/actions/keyboard";
import { analysisActions } from "../../workbench/analyses/analyse-button";
import { restoreAnalyses } from "../../workbench/analyses/analyses";
import { entriesOf, features, register } from "../../workbench/registry";
import { wordFiguresFor } from "../../workbench/results/wording";
import { account } from "../../workbench/screens/start";
import { GENERAL_ACTIONS } from "./actions";
import { openConflict } from "./conflict-dialog";
import { openOversized } from "./connection";
import { FILE_ACTIONS, PICTURE_ACTIONS } from "./export";
import * as FEATURES from "./features";
import { PROBLEMS_TAB } from "./problems";
import { REPORT_ACTION } from "./report-action";
import { keepViewValid, Shell } from "./shell";

function start(): void {
  register(Object.values(FEATURES));
  register([
    {
      order: 15,
      tabs: [PROBLEMS_TAB],
      actions: [...GENERAL_ACTIONS, ...PICTURE_ACTIONS, ...analysisActions(), REPORT_ACTION],
    },
  ]);
  listenForKeys([...entriesOf("actions"), ...FILE_ACTIONS]);
  effect(keepViewValid);
  effect(() => wordFiguresFor(doc.value));
  effect(() => {
    document.title = `${doc.value.name} · Treefall`;
  });
  watchTyping();
  conflict.subscribe(openConflict);
  oversized.subscribe(openOversized);
  for (const feature of features()) feature.start?.();
  mount(<Shell />);
  restoreAnalyses(account.value?.username).catch(toastError);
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
