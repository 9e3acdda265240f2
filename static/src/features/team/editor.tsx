import { History, MessageSquare, Tag, Users } from "lucide-preact";
import { doc, modelId } from "../../store/document";
import { openView, selection } from "../../store/view";
import { Button } from "../../ui/button";
import type { Action } from "../../workbench/actions/action";
import type { Feature } from "../../workbench/feature";
import { SidebarLink } from "../../workbench/navigation/sidebar-parts";
import { isMember } from "../../workbench/people/membership";
import { account } from "../../workbench/screens/start";
import { selectedInBowTie } from "../bow-tie";
import { watchAccess } from "./access-ended";
import { CommentsSection, goToComments } from "./comments/section";
import { followComments, openThreads } from "./comments/threads";
import { CommentsView } from "./comments/view";
import { nameLatest, RevisionList } from "./history/revision-list";
import { HistoryView } from "./history/view";
import { commentMarks, personMarks } from "./marks";
import { OthersHere, startPresence } from "./presence";
import { openShareDialog } from "./share-dialog";

function share(): void {
  if (account.value) openShareDialog({ id: modelId, name: doc.value.name }, account.value);
}

const forMembers = { group: "Team", enabled: () => isMember.value };

const ACTIONS: Action[] = [
  {
    group: "Team",
    id: "comment",
    label: "Comment",
    icon: MessageSquare,
    keys: ["c"],
    views: ["gate"],
    inContextMenu: true,
    enabled: () => isMember.value && selection.value.length === 1,
    run: () => goToComments(selection.value[0] ?? ""),
  },
  {
    ...forMembers,
    id: "comment-in-bow-tie",
    label: "Comment",
    icon: MessageSquare,
    keys: ["m"],
    views: ["bow-tie"],
    inContextMenu: true,
    run: () => goToComments(selectedInBowTie.value ?? ""),
  },
  { ...forMembers, id: "share", label: "Share", icon: Users, run: share },
  {
    ...forMembers,
    id: "comments",
    label: "Show comments",
    icon: MessageSquare,
    run: () => openView({ kind: "comments" }),
  },
  { ...forMembers, id: "history", label: "Show history", icon: History, run: () => openView({ kind: "history" }) },
  {
    ...forMembers,
    id: "name-version",
    label: "Name this version",
    icon: Tag,
    edits: true,
    run: () => nameLatest(),
  },
];

function CommentsLink() {
  return (
    <SidebarLink view={{ kind: "comments" }} label="Comments" icon={MessageSquare} count={openThreads.value.length} />
  );
}

const HistoryLink = () => <SidebarLink view={{ kind: "history" }} label="History" icon={History} />;

const ShareButton = () => (
  <Button variant="ghost" icon={Users} onClick={share}>
    Share
  </Button>
);

const shown = () => isMember.value;

export const team: Feature = {
  order: 100,
  views: { comments: { Main: CommentsView }, history: { Main: HistoryView, Inspector: RevisionList } },
  sidebarLinks: [
    { Component: CommentsLink, shown },
    { Component: HistoryLink, shown },
  ],
  actions: ACTIONS,
  inspectorSections: [{ Component: CommentsSection }],
  eventTreeSections: [{ Component: CommentsSection }],
  headerItems: [
    { Component: OthersHere, shown },
    { Component: ShareButton, shown },
  ],
  marks: () => [...commentMarks(), ...personMarks()],
  start: () => {
    startPresence();
    followComments();
    watchAccess();
  },
};
