/** Which panels are open. */
import { signal } from "@preact/signals";
import { bottomTab } from "../../store/view";

export const sidebarOpen = signal(innerWidth >= 1100);
export const inspectorOpen = signal(innerWidth >= 760);

let lastTab = "cut-sets";

export function toggleBottomPanel(): void {
  lastTab = bottomTab.value ?? lastTab;
  bottomTab.value = bottomTab.value ? null : lastTab;
}
