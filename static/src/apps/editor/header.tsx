import { useComputed } from "@preact/signals";
import { Check, CloudOff, Download, Eye, LoaderCircle, TriangleAlert } from "lucide-preact";
import { closed, doc } from "../../store/document";
import { atRisk, outbox } from "../../store/outbox";
import { saveState } from "../../store/sync";
import { classes } from "../../ui/button";
import { plural } from "../../ui/format";
import { Logo } from "../../ui/logo";
import { MenuButton, type MenuItem } from "../../ui/overlays/menu";
import { menuChoice } from "../../workbench/actions/action";
import { ActionButton } from "../../workbench/actions/action-button";
import { registeredActions } from "../../workbench/actions/keyboard";
import { AnalyseButton } from "../../workbench/analyses/analyse-button";
import { AccountMenu } from "../../workbench/people/account-menu";
import { Blocks } from "../../workbench/registry";
import { account } from "../../workbench/screens/start";
import { openConflict } from "./conflict-dialog";
import { ConnectionNotes, openOversized } from "./connection";
import { FILE_ACTIONS } from "./export";

function SaveState() {
  const state = saveState.value;
  const waiting = plural(outbox.value.length, "edit");
  const kept = atRisk.value
    ? "Keep this page open: they are too large for the browser to store."
    : "They are kept in this browser.";
  const [Icon, text, title] = (
    {
      saved: [Check, "Saved", "Every edit is on the server."],
      saving: [LoaderCircle, "Saving…", "Sending your edits."],
      offline: [
        CloudOff,
        outbox.value.length ? `Offline, ${waiting} waiting` : "Offline",
        `Edits are sent when the server is back. ${kept}`,
      ],
      oversized: [
        TriangleAlert,
        `${waiting} not saved`,
        `A proxy on the way to the server refused an edit as too large. ${kept}`,
      ],
      conflict: [TriangleAlert, "Conflict", "Saving waits until this is settled."],
      blocked: [
        TriangleAlert,
        `${waiting} not saved`,
        `${closed.value ?? "You can no longer change this model."} ${kept}`,
      ],
      "read-only": [Eye, "Read only", closed.value ?? "You can read this model but not change it."],
    } as const
  )[state];
  const alarming = ["offline", "conflict", "blocked", "oversized"].includes(state);
  return (
    <span
      class={classes("save-state row", alarming && "badge tone-warning")}
      data-state={state}
      title={title}
      aria-live={alarming ? "polite" : "off"}
    >
      <Icon size={14} />
      {text}
      {(state === "conflict" || state === "oversized") && (
        <button type="button" class="link" onClick={state === "conflict" ? openConflict : openOversized}>
          Settle
        </button>
      )}
    </span>
  );
}

function exportItems(): MenuItem[] {
  const others = registeredActions().filter((action) => action.group === "Export" && !FILE_ACTIONS.includes(action));
  return [...others.map(menuChoice), "separator", ...FILE_ACTIONS.map(menuChoice)];
}

export function Header() {
  const name = useComputed(() => doc.value.name || "Untitled").value;
  return (
    <header class="editor-header row">
      <ActionButton action="sidebar" />
      <a class="editor-home row" href="/" aria-label="Treefall: all models">
        <Logo size={20} />
        <span>Treefall</span>
      </a>
      <span class="muted">/</span>
      <h1 class="editor-title">
        <ActionButton action="settings" icon={undefined}>
          <bdi class="truncate">{name}</bdi>
        </ActionButton>
      </h1>
      <SaveState />
      <ConnectionNotes />
      <span class="grow" />
      <div class="header-tools">
        <ActionButton action="undo" />
        <ActionButton action="redo" />
        <ActionButton action="search" />
        <ActionButton action="inspector" />
      </div>
      <Blocks slot="headerItems" />
      <MenuButton icon={Download} items={exportItems}>
        Export
      </MenuButton>
      <AnalyseButton />
      <AccountMenu account={account.value} />
    </header>
  );
}
