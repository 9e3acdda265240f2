import "./editing.css";
import type { ComponentChildren } from "preact";
import { showsAsTree } from "../../../model/bow-ties";
import { openView, view } from "../../../store/view";
import { Segmented } from "../../../ui/fields";
import { focusDiagram } from "../../../workbench/navigation/fault-tree-page";
import { BOW_TIE, EVENT_TREE, shownTree, treeId } from "./selection";

const PICTURES = [
  { value: EVENT_TREE, label: "Event tree" },
  { value: BOW_TIE, label: "Bow-tie" },
];

/** The bar over both pictures of an event tree. */
export function PictureFrame(props: { hint: string; actions?: ComponentChildren; children: ComponentChildren }) {
  const show = (kind: string) => {
    openView({ kind, id: treeId.value });
    setTimeout(focusDiagram);
  };
  return (
    <div class="event-tree-frame">
      <div class="event-tree-bar row">
        <h2 class="truncate">
          <bdi>{shownTree.value.name}</bdi>
        </h2>
        <span class="event-tree-hint muted truncate" title={props.hint}>
          {props.hint}
        </span>
        {props.actions}
        {showsAsTree(shownTree.value) && (
          <Segmented label="Picture" value={view.value.kind} options={PICTURES} onChange={show} />
        )}
      </div>
      {props.children}
    </div>
  );
}
