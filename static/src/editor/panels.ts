/** Which panels are open, and how large. */
import { signal } from "@preact/signals";
import { bottomTab } from "../store/view";

export const sidebarOpen = signal(innerWidth >= 1100);
export const inspectorOpen = signal(innerWidth >= 760);
export const bottomHeight = signal(Math.round(Math.min(420, innerHeight * 0.4)));

let lastTab = "cut-sets";

export function toggleBottomPanel(): void {
  lastTab = bottomTab.value ?? lastTab;
  bottomTab.value = bottomTab.value ? null : lastTab;
}
