import { Pencil, Shield, Trash2 } from "lucide-preact";
import { doc, readOnly } from "../../store/document";
import { edit, undo } from "../../store/edits";
import { openView } from "../../store/view";
import { askForName } from "../../ui/form";
import { toast } from "../../ui/overlays/toast";
import type { Feature } from "../../workbench/feature";
import { SidebarLink, SidebarSection } from "../../workbench/navigation/sidebar-parts";
import { BOW_TIE, BowTieIcon, EVENT_TREE, shownTree } from "../event-tree";
import { BOW_TIE_ACTIONS, newBowTie } from "./editing/actions";
import { BowTieInspector } from "./editing/inspector";
import { scene } from "./editing/state";
import { BowTieView } from "./editing/view";
import { deleteBowTie } from "./edits/bow-ties";
import { REGISTER } from "./locate";
import { BowTiePicture } from "./picture/picture";
import { RegisterView } from "./register";

function menuOf(id: string, name: string) {
  const rename = () =>
    askForName({
      title: "Rename the bow-tie",
      name,
      action: "Rename",
      save: async (next) => edit("Rename a bow-tie", (draft) => draft.patch("event_trees", id, { name: next })),
    });
  const remove = () => {
    let isKept = false;
    const done = edit("Delete a bow-tie", (draft) => {
      isKept = deleteBowTie(draft, id);
    });
    if (done)
      toast(`Deleted “${name}”.${isKept ? " Its fault trees are kept." : ""}`, {
        action: { label: "Undo", run: undo },
      });
  };
  return () => [
    { label: "Rename", icon: Pencil, run: rename },
    { label: "Delete", icon: Trash2, danger: true, run: remove },
  ];
}

/** One with an event tree is listed once for both its pictures. */
function BowTieSection() {
  const bowTies = Object.entries(doc.value.event_trees).filter(([, tree]) => tree.initiator?.centre);
  if (!bowTies.length && readOnly.value) return null;
  return (
    <SidebarSection title="Bow-ties" add={{ label: "New bow-tie", run: () => newBowTie() }}>
      {bowTies.map(([id, { name }]) => (
        <SidebarLink
          key={id}
          view={{ kind: BOW_TIE, id }}
          twin={{ kind: EVENT_TREE, id }}
          label={name}
          icon={BowTieIcon}
          menu={readOnly.value ? undefined : menuOf(id, name)}
        />
      ))}
    </SidebarSection>
  );
}

function RegisterLink() {
  const count = Object.values(doc.value.barriers).filter(({ modifier }) => !modifier).length;
  return <SidebarLink view={{ kind: REGISTER }} label="Barriers" icon={Shield} count={count} />;
}

export const bowTie: Feature = {
  order: 42,
  views: {
    [BOW_TIE]: {
      Main: BowTieView,
      Inspector: BowTieInspector,
      of: "event_trees",
      picture: () => ({ name: `${shownTree.value.name} bow-tie`, picture: <BowTiePicture {...scene.value} /> }),
    },
    [REGISTER]: { Main: RegisterView },
  },
  homes: { barriers: () => ({ kind: REGISTER }) },
  sidebarSections: [{ Component: BowTieSection }],
  sidebarLinks: [{ Component: RegisterLink, shown: (model) => Object.keys(model.barriers).length > 0 }],
  actions: [
    ...BOW_TIE_ACTIONS,
    {
      id: "barrier-register",
      label: "Show the register of barriers",
      group: "Bow-tie",
      icon: Shield,
      run: () => openView({ kind: REGISTER }),
    },
  ],
};
