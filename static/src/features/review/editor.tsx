import { ClipboardCheck, ScrollText } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { modelPath, role } from "../../store/document";
import { onStream } from "../../store/stream";
import { openView, view } from "../../store/view";
import { useListing } from "../../ui/listing";
import type { Feature } from "../../workbench/feature";
import { SidebarLink } from "../../workbench/navigation/sidebar-parts";
import { type Activity, ActivityTable } from "../../workbench/people/activity-table";
import { isMember } from "../../workbench/people/membership";
import { ViewFrame } from "../../workbench/views/view-frame";
import { ReviewPanel } from "./panel";
import { ReportDetails } from "./report-details";
import { askForReview } from "./request-dialog";
import { followReviews, reviews } from "./reviews";
import { Standing } from "./standing";
import { ReviewView } from "./view";

function ActivityView() {
  const listing = useListing<Activity>(`${modelPath}/activity`);
  useEffect(() => onStream("reviews", () => void listing.load()), []);
  return (
    <ViewFrame title="Activity" hint="Sharing, version names, reviews and deletions. Nobody can change this record.">
      <ActivityTable listing={listing} />
    </ViewFrame>
  );
}

const PAGES = [
  { kind: "reviews", label: "Reviews", icon: ClipboardCheck, inUse: () => !!reviews.value?.length },
  {
    kind: "activity",
    label: "Activity",
    icon: ScrollText,
    inUse: () => !!reviews.value?.length || role.value === "viewer",
  },
];

const forMembers = { group: "Team", enabled: () => isMember.value };

export const review: Feature = {
  order: 105,
  views: { reviews: { Main: ReviewView, Inspector: ReviewPanel }, activity: { Main: ActivityView } },
  sidebarLinks: PAGES.map(({ kind, label, icon, inUse }) => ({
    Component: () => <SidebarLink view={{ kind }} label={label} icon={icon} current={view.value.kind === kind} />,
    shown: () => view.value.kind === kind || inUse(),
    offer: { label, icon, run: () => openView({ kind }) },
  })),
  actions: [
    {
      ...forMembers,
      id: "ask-review",
      label: "Ask for a review",
      icon: ClipboardCheck,
      edits: true,
      run: askForReview,
    },
    ...PAGES.map(({ kind, icon }) => ({
      ...forMembers,
      id: kind,
      label: `Show ${kind}`,
      icon,
      run: () => openView({ kind }),
    })),
  ],
  // Only in the Settings dialog, which shows every field.
  modelFields: [{ Component: ReportDetails, shown: () => false }],
  headerItems: [{ Component: Standing, order: 5 }],
  start: followReviews,
};
