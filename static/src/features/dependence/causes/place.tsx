/** CCF groups, shared causes and their results are one place in the editor. */
import { Zap } from "lucide-preact";
import { countOf } from "../../../model/indexes";
import { optionsOf } from "../../../model/types";
import { doc } from "../../../store/document";
import { openView, view } from "../../../store/view";
import { Segmented } from "../../../ui/fields";
import type { LinkBlock } from "../../../workbench/feature";
import { SidebarLink } from "../../../workbench/navigation/sidebar-parts";

export const COMMON_CAUSES = "Common causes";

/** By the kind of their view. */
const PARTS = { "ccf-groups": "CCF groups", causes: "Shared causes" };

export const inCommonCauses = (): boolean => Object.hasOwn(PARTS, view.value.kind);

const count = () => countOf(doc.value.causes) + countOf(doc.value.ccf_groups);

const firstPart = () => ({
  kind: countOf(doc.value.causes) && !countOf(doc.value.ccf_groups) ? "causes" : "ccf-groups",
});

export const COMMON_CAUSES_LINK: LinkBlock = {
  shown: () => inCommonCauses() || count() > 0,
  offer: { label: COMMON_CAUSES, icon: Zap, run: () => openView(firstPart()) },
  Component: () => (
    <SidebarLink view={firstPart()} label={COMMON_CAUSES} icon={Zap} current={inCommonCauses()} count={count()} />
  ),
};

export function PartSwitch() {
  return (
    <Segmented<string>
      label="Kind of common cause"
      value={view.value.kind}
      options={optionsOf(PARTS)}
      onChange={(kind) => openView({ kind })}
    />
  );
}
