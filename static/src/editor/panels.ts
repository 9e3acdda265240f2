/** Which panels are open, and how large. */
import { signal } from "@preact/signals";
import { bottomTab } from "../store/view";

export const sidebarOpen = signal(innerWidth >= 1100);
export const inspectorOpen = signal(innerWidth >= 760);
/** In pixels. Null until the user has chosen, so that it follows the window. */
export const bottomHeight = signal<number | null>(null);

let lastTab = "cut-sets";

export function toggleBottomPanel(): void {
  lastTab = bottomTab.value ?? lastTab;
  bottomTab.value = bottomTab.value ? null : lastTab;
}
