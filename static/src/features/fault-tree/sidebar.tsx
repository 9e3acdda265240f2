import { Pencil, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { SHAPE_ICONS } from "../../drawing/fault-tree/symbols";
import { hasOutput, isConstraint } from "../../model/dynamic";
import { looseGates } from "../../model/graph";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { askForName } from "../../ui/form";
import { formatCount } from "../../ui/format";
import type { MenuItem } from "../../ui/overlays/menu";
import { pageTop } from "../../workbench/navigation/fault-tree-page";
import { SidebarLink, SidebarSection } from "../../workbench/navigation/sidebar-parts";
import { addTree, deleteGate } from "./diagram/editing";
import { pagesAbove } from "./diagram/navigation";

const SHOWN_AT_FIRST = 8;

interface Entry {
  top: string;
  name: string;
  /** Left out for a gate that nothing leads to, which is listed so that it can be reached. */
  tree?: string;
}

function openRename({ top, name, tree }: Entry): void {
  const save = async (next: string) =>
    edit("Rename the fault tree", (draft) => {
      if (tree) draft.patch("trees", tree, { name: next });
      else draft.add("trees", { name: next, top });
    });
  askForName({ title: "Rename the fault tree", action: "Rename", name, save });
}

const menuOf = (entry: Entry): MenuItem[] => [
  // Naming it makes it a fault tree, which a constraint cannot be.
  hasOutput(doc.value, entry.top) && { label: "Rename", icon: Pencil, run: () => openRename(entry) },
  { label: "Delete", icon: Trash2, danger: true, run: () => deleteGate(entry.top) },
];

export function FaultTrees() {
  const [all, setAll] = useState(false);
  const model = doc.value;
  const entries: Entry[] = [
    ...Object.entries(model.trees).map(([tree, { name, top }]) => ({ tree, name, top })),
    ...looseGates(model).flatMap((top) =>
      model.gates[top]?.inline && !isConstraint(model.gates[top]) ? [] : { top, name: model.gates[top]?.name ?? "" },
    ),
  ];
  const current = pageTop.value && (pagesAbove()[0] ?? pageTop.value);
  const cut = !all && entries.length > SHOWN_AT_FIRST + 1;
  return (
    <SidebarSection title="Fault trees" add={{ label: "New fault tree", run: addTree }}>
      {entries
        .filter((entry, at) => !cut || at < SHOWN_AT_FIRST || entry.top === current)
        .map((entry) => (
          <SidebarLink
            key={entry.tree ?? entry.top}
            view={{ kind: "gate", id: entry.top }}
            label={entry.name}
            icon={SHAPE_ICONS[model.gates[entry.top]?.type ?? "or"]}
            current={entry.top === current}
            menu={readOnly.value ? undefined : () => menuOf(entry)}
          />
        ))}
      {entries.length > SHOWN_AT_FIRST + 1 && (
        <button type="button" class="link sidebar-more" onClick={() => setAll(!all)}>
          {all ? "Show fewer" : `Show all ${formatCount(entries.length)}`}
        </button>
      )}
    </SidebarSection>
  );
}
