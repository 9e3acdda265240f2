/** Search, and the command palette. */

import { search } from "../../model/names";
import { COLLECTIONS, NOUNS } from "../../model/types";
import { doc } from "../../store/document";
import { type Finding, openFinder } from "../../ui/overlays/finder";
import { isAvailable, perform, shortcutOf } from "../../workbench/actions/action";
import { registeredActions } from "../../workbench/actions/keyboard";
import { focusDiagram, reveal } from "../../workbench/navigation/fault-tree-page";
import { goTo } from "../../workbench/navigation/go-to";
import { suggestElements } from "../../workbench/views/element-picker";

const Gap = () => <span class="option-gap" />;

function findElements(query: string): Finding[] {
  const model = doc.value;
  const logic = suggestElements(model, query, {}, 60).map((item) => ({
    ...item,
    run: () => {
      reveal(item.id);
      focusDiagram();
    },
  }));
  const others = COLLECTIONS.filter((name) => name !== "gates" && name !== "events").flatMap((name) =>
    search([model[name]], query, 8).map((id) => ({
      id: `${name}/${id}`,
      label: model[name][id]?.name ?? "",
      detail: model[name][id]?.description,
      icon: Gap,
      end: <span class="muted">{NOUNS[name]}</span>,
      run: () => goTo(name, id),
    })),
  );
  return [...logic.slice(0, 8), ...others, ...logic.slice(8)];
}

function findActions(query: string): Finding[] {
  const phrase = query.trim().toLowerCase();
  const words = phrase.split(/\s+/);
  const starts = (label: string) => Number(label.toLowerCase().startsWith(phrase));
  return registeredActions()
    .filter((action) => words.every((word) => `${action.label} ${action.group}`.toLowerCase().includes(word)))
    .filter((action) => !action.keysOnly && isAvailable(action))
    .sort((a, b) => starts(b.label) - starts(a.label))
    .map((action) => ({
      id: `action/${action.id}`,
      label: action.label,
      icon: action.icon ?? Gap,
      end: shortcutOf(action) && <kbd>{shortcutOf(action)}</kbd>,
      run: () => perform(action),
    }));
}

export const openSearch = (): void => openFinder("Search by name or description", findElements);

export const openPalette = (): void =>
  openFinder("Run a command or find an element", (query) => [
    ...findActions(query),
    ...(query ? findElements(query) : []),
  ]);
