import { Flag, Pencil, Trash2 } from "lucide-preact";
import { hasPaths } from "../../model/bow-ties";
import type { Model } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit, undo } from "../../store/edits";
import { askForName } from "../../ui/form";
import { toast } from "../../ui/overlays/toast";
import type { Feature, ViewEntry } from "../../workbench/feature";
import { SidebarLink, SidebarSection } from "../../workbench/navigation/sidebar-parts";
import { SEQUENCES } from "./analyses";
import { EVENT_TREE_ACTIONS, newEventTree } from "./editing/actions";
import { deleteEventTree } from "./editing/changes";
import { EndStatesView } from "./editing/end-states-view";
import { EventTreeView } from "./editing/event-tree-view";
import { shownValues } from "./editing/figures";
import { EventTreeInspector } from "./editing/inspector";
import { BOW_TIE, EVENT_TREE, SEQUENCES_TAB, shownTree, viewOfTree } from "./editing/selection";
import { EventTreeIcon } from "./icons";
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
        <EventTreePicture
          {...{ model, id, tree }}
          geometry={measure(model, tree, { whole: true })}
          values={shownValues.value}
        />
      );
      return { name: `${tree.name} event tree`, picture };
    },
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

/** Leaves out the event trees that start from a gate, which are listed as bow-ties. */
function EventTreeSection() {
  const trees = Object.entries(doc.value.event_trees).filter(([, tree]) => !tree.initiator?.centre);
  if (!trees.length && readOnly.value) return null;
  return (
    <SidebarSection title="Event trees" add={{ label: "New event tree", run: newEventTree }}>
      {trees.map(([id, { name }]) => (
        <SidebarLink
          key={id}
          view={{ kind: EVENT_TREE, id }}
          twin={{ kind: BOW_TIE, id }}
          label={name}
          icon={EventTreeIcon}
          menu={menuOf(id, name)}
        />
      ))}
    </SidebarSection>
  );
}

function EndStatesLink() {
  const count = Object.keys(doc.value.end_states).length;
  return <SidebarLink view={{ kind: END_STATES }} label="End states" icon={Flag} count={count} />;
}

const hasEventTrees = (model: Model) => Object.keys(model.event_trees).length > 0;

/** Where every tree is a bow-tie of lines, the end states are its consequences, and are edited there. */
function hasPathsToEnd(model: Model): boolean {
  const trees = Object.values(model.event_trees);
  const onLines = new Set(trees.flatMap(({ consequences = [] }) => consequences.map(({ consequence }) => consequence)));
  return trees.some(hasPaths) || Object.keys(model.end_states).some((id) => !onLines.has(id));
}

export const eventTree: Feature = {
  order: 40,
  views: VIEWS,
  homes: { event_trees: viewOfTree, end_states: () => ({ kind: END_STATES }) },
  sidebarSections: [{ Component: EventTreeSection }],
  sidebarLinks: [{ Component: EndStatesLink, shown: hasPathsToEnd }],
  analyses: [SEQUENCES],
  tabs: [{ id: SEQUENCES_TAB, label: "Sequences", question: "how-likely", Panel: SequencesTab, shown: hasEventTrees }],
  actions: EVENT_TREE_ACTIONS,
};
