import { Flag, Pencil, Trash2 } from "lucide-preact";
import type { Model } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit, undo } from "../../store/edits";
import { askForName } from "../../ui/form";
import { toast } from "../../ui/overlays/toast";
import type { Feature, ViewEntry } from "../../workbench/feature";
import { SidebarLink, SidebarSection } from "../../workbench/navigation/sidebar-parts";
import { SEQUENCES } from "./analyses";
import { BowTiePicture } from "./bow-tie/picture";
import { EVENT_TREE_ACTIONS, newEventTree } from "./editing/actions";
import { BowTieView, shownScene } from "./editing/bow-tie-view";
import { deleteEventTree } from "./editing/changes";
import { EndStatesView } from "./editing/end-states-view";
import { EventTreeView } from "./editing/event-tree-view";
import { shownValues } from "./editing/figures";
import { EventTreeInspector } from "./editing/inspector";
import { BOW_TIE, EVENT_TREE, SEQUENCES_TAB, shownTree } from "./editing/selection";
import { BowTieIcon, EventTreeIcon } from "./icons";
import { EventTreePicture } from "./picture/event-tree-picture";
import { measure } from "./picture/geometry";
import { SequencesTab } from "./sequences/tab";

const END_STATES = "end-states";

const VIEWS: Record<string, ViewEntry> = {
  [EVENT_TREE]: {
    Main: EventTreeView,
    Inspector: EventTreeInspector,
    of: "event_trees",
    picture: (id) => {
      const [model, tree] = [doc.value, shownTree.value];
      const picture = (
        <EventTreePicture {...{ model, id, tree }} geometry={measure(model, tree)} values={shownValues.value} />
      );
      return { name: `${tree.name} event tree`, picture };
    },
  },
  [BOW_TIE]: {
    Main: BowTieView,
    of: "event_trees",
    picture: (id) => ({ name: `${shownTree.value.name} bow-tie`, picture: <BowTiePicture {...shownScene(id)} /> }),
  },
  [END_STATES]: { Main: EndStatesView },
};

function menuOf(id: string, name: string) {
  const rename = () =>
    askForName({
      title: "Rename the event tree",
      name,
      action: "Rename",
      save: async (next) => edit("Rename an event tree", (draft) => draft.patch("event_trees", id, { name: next })),
    });
  const remove = () => {
    if (deleteEventTree(id))
      toast(`Deleted “${name}”. Its fault trees are kept.`, { action: { label: "Undo", run: undo } });
  };
  return readOnly.value
    ? undefined
    : () => [
        { label: "Rename", icon: Pencil, run: rename },
        { label: "Delete", icon: Trash2, danger: true, run: remove },
      ];
}

/** A bow-tie is an event tree whose initiating event is a gate, and each is listed once for both its pictures. */
function EventTreeSections() {
  const all = Object.entries(doc.value.event_trees);
  const trees = all.filter(([, tree]) => !tree.initiator?.centre);
  const bowTies = all.filter(([, tree]) => tree.initiator?.centre);
  const links = (listed: typeof trees, kind: string) =>
    listed.map(([id, { name }]) => (
      <SidebarLink
        key={id}
        view={{ kind, id }}
        twin={{ kind: kind === BOW_TIE ? EVENT_TREE : BOW_TIE, id }}
        label={name}
        icon={kind === BOW_TIE ? BowTieIcon : EventTreeIcon}
        menu={menuOf(id, name)}
      />
    ));
  return (
    <>
      {(trees.length > 0 || !readOnly.value) && (
        <SidebarSection title="Event trees" add={{ label: "New event tree", run: () => newEventTree() }}>
          {links(trees, EVENT_TREE)}
        </SidebarSection>
      )}
      {(bowTies.length > 0 || !readOnly.value) && (
        <SidebarSection title="Bow-ties" add={{ label: "New bow-tie", run: () => newEventTree({}) }}>
          {links(bowTies, BOW_TIE)}
        </SidebarSection>
      )}
    </>
  );
}

function EndStatesLink() {
  const count = Object.keys(doc.value.end_states).length;
  return <SidebarLink view={{ kind: END_STATES }} label="End states" icon={Flag} count={count} />;
}

const hasEventTrees = (model: Model) => Object.keys(model.event_trees).length > 0;
const hasEndStates = (model: Model) => Object.keys(model.end_states).length > 0;

export const eventTree: Feature = {
  order: 40,
  views: VIEWS,
  homes: { event_trees: (id) => ({ kind: EVENT_TREE, id }), end_states: () => ({ kind: END_STATES }) },
  sidebarSections: [{ Component: EventTreeSections }],
  sidebarLinks: [{ Component: EndStatesLink, shown: (model) => hasEventTrees(model) || hasEndStates(model) }],
  analyses: [SEQUENCES],
  tabs: [{ id: SEQUENCES_TAB, label: "Sequences", question: "how-likely", Panel: SequencesTab, shown: hasEventTrees }],
  actions: EVENT_TREE_ACTIONS,
};
