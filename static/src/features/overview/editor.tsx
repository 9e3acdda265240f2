import { LayoutList } from "lucide-preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { countOf } from "../../model/indexes";
import { nameIndex } from "../../model/names";
import type { Collection, Model } from "../../model/types";
import { doc } from "../../store/document";
import { bottomTab, openView, view } from "../../store/view";
import { toast } from "../../ui/overlays/toast";
import { jobOf } from "../../workbench/analyses/analyses";
import { ResultFrame } from "../../workbench/analyses/result-frame";
import type { Feature } from "../../workbench/feature";
import { goTo } from "../../workbench/navigation/go-to";
import { SidebarLink } from "../../workbench/navigation/sidebar-parts";
import { Conventions, Warnings } from "../../workbench/results/result-notes";
import { Scroller } from "../../workbench/results/scroller";
import { FilterBox } from "../../workbench/views/element-cards";
import { ViewFrame } from "../../workbench/views/view-frame";
import { light } from "../event-tree";
import { OVERVIEW, treeCount } from "./analyses";
import { OverviewSections } from "./sections";

const PAGE = { view: { kind: "overview" }, label: "Overview", icon: LayoutList };

/** A bow-tie with a fault tree on each side is still taken in at a glance. */
const needsOverview = (model: Model) => treeCount(model) > 4 || countOf(model.event_trees) > 1;

function open(collection: Collection, name: string, sequence?: string): void {
  const id = nameIndex(doc.value[collection]).get(name);
  if (!id) toast(`The model has nothing named “${name}” now.`);
  else if (collection === "gates") openView({ kind: "gate", id });
  else goTo(collection, id);
  if (id && sequence) light({ kind: "sequence", name: sequence, tree: id });
}

function OverviewView() {
  const [filter, setFilter] = useState("");
  // The page needs the height, and has its result in it.
  useLayoutEffect(() => {
    bottomTab.value = null;
  }, []);
  const box = <FilterBox label="Filter the overview" placeholder="Filter by name" value={filter} onInput={setFilter} />;
  return (
    <ViewFrame flush title="Overview" hint="Every end state, sequence, event tree and top.">
      <ResultFrame
        kind="overview"
        controls={jobOf("overview").done.value && box}
        empty="Press Run to get the value of everything in the model, and to see what contributes most."
      >
        {(result) => (
          <>
            <Warnings folded warnings={result.warnings} />
            <Scroller>
              <OverviewSections result={result} model={doc.value} onOpen={open} filter={filter} />
              <details class="notes">
                <summary>How it was made</summary>
                <Conventions result={result} />
              </details>
            </Scroller>
          </>
        )}
      </ResultFrame>
    </ViewFrame>
  );
}

export const overview: Feature = {
  order: 5,
  views: { overview: { Main: OverviewView } },
  analyses: [OVERVIEW],
  // Above the trees, of which such a model has many.
  sidebarSections: [
    {
      Component: () => (
        <div class="sidebar-section">
          <SidebarLink {...PAGE} />
        </div>
      ),
      shown: (model) => needsOverview(model) || view.value.kind === "overview" || !!jobOf("overview").done.value,
    },
  ],
};
