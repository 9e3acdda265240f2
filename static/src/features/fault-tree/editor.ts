import { Plus, SquareFunction } from "lucide-preact";
import { doc, readOnly } from "../../store/document";
import { select } from "../../store/view";
import type { Feature } from "../../workbench/feature";
import { pageTop } from "../../workbench/navigation/fault-tree-page";
import { DIAGRAM_ACTIONS } from "./diagram/actions";
import { addTree, startTyping } from "./diagram/editing";
import { FaultTreeView, faultTreePicture } from "./diagram/fault-tree-view";
import { Minimap } from "./diagram/minimap";
import { openEquations } from "./equations/dialog";
import { ElementInspector } from "./inspector/element-inspector";
import { Uses } from "./inspector/uses";
import { FaultTrees } from "./sidebar";

/** A new tree opens ready for its top event to be typed. */
function describeEmptyTop(): void {
  const top = doc.value.gates[pageTop.value];
  if (!top || top.inputs?.length) return;
  select([pageTop.value]);
  if (!top.description && !readOnly.value) startTyping("description");
}

export const faultTree: Feature = {
  order: 10,
  views: { gate: { Main: FaultTreeView, Inspector: ElementInspector, of: "gates", picture: faultTreePicture } },
  sidebarSections: [{ Component: FaultTrees }],
  sidebarPanels: [{ Component: Minimap }],
  inspectorSections: [{ Component: Uses, order: 95 }],
  actions: [
    ...DIAGRAM_ACTIONS,
    { id: "add-tree", label: "New fault tree", group: "Build", icon: Plus, edits: true, run: addTree },
    {
      id: "equations",
      label: "Type or paste equations",
      group: "Build",
      icon: SquareFunction,
      keys: ["q"],
      edits: true,
      run: () => openEquations(),
    },
  ],
  start: describeEmptyTop,
};
