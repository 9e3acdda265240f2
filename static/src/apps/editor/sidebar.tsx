import { Ellipsis } from "lucide-preact";
import { doc, readOnly } from "../../store/document";
import { MenuButton } from "../../ui/overlays/menu";
import { ActionButton } from "../../workbench/actions/action-button";
import { SidebarSection } from "../../workbench/navigation/sidebar-parts";
import { Blocks, entriesOf } from "../../workbench/registry";

/** The pages that the model has no use for yet. */
const offers = () =>
  entriesOf("sidebarLinks").flatMap(({ shown, offer }) => (offer && shown && !shown(doc.value) ? offer : []));

function More() {
  if (readOnly.value || !offers().length) return null;
  return (
    <MenuButton variant="ghost" class="sidebar-offers" icon={Ellipsis} items={offers}>
      More
    </MenuButton>
  );
}

export function Sidebar() {
  return (
    <nav class="editor-sidebar" aria-label="Parts of the model">
      <div class="sidebar-scroll">
        <Blocks slot="sidebarSections" />
        <SidebarSection title="Model">
          <Blocks slot="sidebarLinks" />
          <More />
        </SidebarSection>
      </div>
      <Blocks slot="sidebarPanels" />
      <div class="sidebar-foot row">
        <ActionButton small action="settings">
          Settings
        </ActionButton>
        <span class="grow" />
        <ActionButton small action="palette" />
        <ActionButton small action="help" />
      </div>
    </nav>
  );
}
