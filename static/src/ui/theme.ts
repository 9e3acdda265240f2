import { signal } from "@preact/signals";
import { Monitor, Moon, Sun } from "lucide-preact";
import type { MenuChoice } from "./overlays/menu";

export type Theme = "system" | "light" | "dark";

const KEY = "treefall:theme";

export const theme = signal((localStorage.getItem(KEY) ?? "system") as Theme);

export function setTheme(chosen: Theme): void {
  theme.value = chosen;
  localStorage.setItem(KEY, chosen);
  document.documentElement.dataset.theme = chosen;
}

export const themeChoices = (): MenuChoice[] =>
  (
    [
      ["light", "Light", Sun],
      ["dark", "Dark", Moon],
      ["system", "As the system", Monitor],
    ] as const
  ).map(([value, label, icon]) => ({ label, icon, checked: theme.value === value, run: () => setTheme(value) }));
