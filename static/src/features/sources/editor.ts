import { Boxes, LibraryBig } from "lucide-preact";
import { doc } from "../../store/document";
import { openView, selection, view } from "../../store/view";
import { plural } from "../../ui/format";
import { toast, toastError } from "../../ui/overlays/toast";
import type { Feature } from "../../workbench/feature";
import { actionToOpen, type CollectionPage, homesIn, linkTo } from "../../workbench/views/collection-page";
import { chooseTypeOf, SourceSection } from "./event-section";
import { checkLibraries, takeFromLibrary, updates } from "./library";
import { TypesView } from "./types-view";

const TYPES: CollectionPage = { kind: "component-types", label: "Component types", icon: Boxes, of: "component_types" };

const selectedEvents = () =>
  selection.value.filter((id) => doc.value.events[id] && doc.value.events[id].type !== "house");

function offerUpdates(): void {
  const offered = [...updates.value.values()].filter((update) => update.offered);
  if (!offered[0] || view.value.kind === TYPES.kind) return;
  const action = { label: "See the difference", run: () => openView({ kind: TYPES.kind, id: offered[0]?.id }) };
  toast(`${plural(offered.length, "component type differs", "component types differ")} from the library.`, {
    action,
    long: true,
  });
}

export const sources: Feature = {
  order: 55,
  views: { [TYPES.kind]: { Main: TypesView } },
  homes: homesIn([TYPES]),
  sidebarLinks: [linkTo(TYPES)],
  inspectorSections: [{ Component: SourceSection }],
  actions: [
    {
      group: "Data",
      id: "set-component-type",
      label: "Set the component type…",
      icon: Boxes,
      edits: true,
      inContextMenu: true,
      forSeveral: true,
      enabled: () => selectedEvents().length > 0 && Object.keys(doc.value.component_types).length > 0,
      run: () => chooseTypeOf(selectedEvents()),
    },
    {
      group: "Data",
      id: "take-types",
      label: "Take component types from another model…",
      icon: LibraryBig,
      edits: true,
      run: takeFromLibrary,
    },
    actionToOpen(TYPES),
  ],
  start: () => void checkLibraries().then(offerUpdates, toastError),
};
