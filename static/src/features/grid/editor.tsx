import { useComputed } from "@preact/signals";
import { Table2 } from "lucide-preact";
import { countOf } from "../../model/indexes";
import { doc } from "../../store/document";
import { openView } from "../../store/view";
import type { Feature } from "../../workbench/feature";
import { SidebarLink } from "../../workbench/navigation/sidebar-parts";
import { ElementInspector } from "../fault-tree";
import { EventsView } from "./events-view";

function EventsLink() {
  const count = useComputed(() => countOf(doc.value.events)).value;
  return <SidebarLink view={{ kind: "events" }} label="Events" icon={Table2} count={count} />;
}

export const grid: Feature = {
  order: 20,
  views: { events: { Main: EventsView, Inspector: ElementInspector } },
  sidebarLinks: [{ Component: EventsLink }],
  actions: [
    {
      id: "events",
      label: "Open the event grid",
      group: "General",
      icon: Table2,
      run: () => openView({ kind: "events" }),
    },
  ],
};
