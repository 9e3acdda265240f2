import { ActionButton } from "../../workbench/actions/action-button";
import { SidebarSection } from "../../workbench/navigation/sidebar-parts";
import { Blocks } from "../../workbench/registry";

export function Sidebar() {
  return (
    <nav class="editor-sidebar" aria-label="Parts of the model">
      <div class="sidebar-scroll">
        <Blocks slot="sidebarSections" />
        <SidebarSection title="Model">
          <Blocks slot="sidebarLinks" />
        </SidebarSection>
      </div>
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
