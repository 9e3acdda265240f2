/** The actions that belong to no one view. */

import {
  Command,
  Keyboard,
  Maximize,
  PanelBottom,
  PanelLeft,
  PanelRight,
  Redo2,
  Search,
  Settings,
  Undo2,
  ZoomIn,
  ZoomOut,
} from "lucide-preact";
import { activeCanvas, ZOOM_STEP } from "../../drawing/canvas/canvas";
import { redo, redoable, undo, undoable } from "../../store/edits";
import { Button } from "../../ui/button";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { themeChoices } from "../../ui/theme";
import type { Action } from "../../workbench/actions/action";
import { openHelp } from "../../workbench/actions/help";
import { isTyping } from "../../workbench/actions/keyboard";
import { focusDiagram } from "../../workbench/navigation/fault-tree-page";
import { inspectorOpen, sidebarOpen, toggleBottomPanel } from "../../workbench/navigation/panels";
import { ModelFields } from "../../workbench/views/model-fields";
import { openPalette, openSearch } from "./search";

const openSettings = () =>
  openDialog((close) => (
    <Dialog title="Model settings" onClose={close} footer={<Button onClick={close}>Done</Button>}>
      <ModelFields />
    </Dialog>
  ));

const flip = (flag: { value: boolean }) => () => {
  flag.value = !flag.value;
};

const canvas = { group: "View", enabled: () => activeCanvas.value !== null };
const zoomBy = (factor: number) => () => activeCanvas.value?.viewport.zoomBy(factor);

export const GENERAL_ACTIONS: Action[] = [
  {
    id: "undo",
    label: "Undo",
    group: "Edit",
    icon: Undo2,
    keys: ["Mod+z"],
    edits: true,
    enabled: () => undoable.value.length > 0,
    run: undo,
  },
  {
    id: "redo",
    label: "Redo",
    group: "Edit",
    icon: Redo2,
    keys: ["Mod+Shift+z", "Mod+y"],
    edits: true,
    enabled: () => redoable.value.length > 0,
    run: redo,
  },
  {
    ...canvas,
    id: "fit",
    label: "Fit to screen",
    icon: Maximize,
    keys: ["f", "0"],
    run: () => activeCanvas.value?.viewport.fit(activeCanvas.value.bounds),
  },
  { ...canvas, id: "zoom-in", label: "Zoom in", icon: ZoomIn, keys: ["+", "="], run: zoomBy(ZOOM_STEP) },
  { ...canvas, id: "zoom-out", label: "Zoom out", icon: ZoomOut, keys: ["-"], run: zoomBy(1 / ZOOM_STEP) },
  { id: "search", label: "Search", group: "General", icon: Search, keys: ["/", "Mod+f"], run: openSearch },
  {
    id: "palette",
    label: "Command palette",
    group: "General",
    icon: Command,
    keys: ["Mod+k"],
    whileTyping: true,
    keysOnly: true,
    run: openPalette,
  },
  {
    id: "to-diagram",
    label: "From a field back to the diagram",
    group: "General",
    keys: ["Escape"],
    whileTyping: true,
    keysOnly: true,
    enabled: () => activeCanvas.value !== null && isTyping(document.activeElement),
    run: focusDiagram,
  },
  { id: "help", label: "Keyboard shortcuts", group: "General", icon: Keyboard, keys: ["?"], run: openHelp },
  { id: "settings", label: "Model settings", group: "General", icon: Settings, run: openSettings },
  {
    id: "sidebar",
    label: "Show or hide the sidebar",
    group: "General",
    icon: PanelLeft,
    keys: ["Mod+b"],
    run: flip(sidebarOpen),
  },
  {
    id: "inspector",
    label: "Show or hide the inspector",
    group: "General",
    icon: PanelRight,
    keys: ["Mod+i"],
    run: flip(inspectorOpen),
  },
  {
    id: "results",
    label: "Show or hide the results",
    group: "General",
    icon: PanelBottom,
    keys: ["Mod+j"],
    run: toggleBottomPanel,
  },
  ...themeChoices().map(({ label, icon, run }) => ({
    id: `theme-${label}`,
    label: `Theme: ${label.toLowerCase()}`,
    group: "General",
    icon,
    run,
  })),
];
