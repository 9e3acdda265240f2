/** A page that lists one of the model's collections. */

import { countOf } from "../../model/indexes";
import type { Collection } from "../../model/types";
import { doc } from "../../store/document";
import { openView, view } from "../../store/view";
import type { Icon } from "../../ui/button";
import type { Action } from "../actions/action";
import type { Block, LinkBlock } from "../feature";
import { SidebarLink } from "../navigation/sidebar-parts";

export interface CollectionPage {
  /** Of its view. */
  kind: string;
  label: string;
  icon: Icon;
  of: Collection;
  /** Beside its link, in place of the size of the collection. */
  count?: () => number;
  shown?: Block["shown"];
}

/** While the collection is empty, the link waits in the sidebar's "More" menu. */
export const linkTo = ({ kind, label, icon, of, count, shown }: CollectionPage): LinkBlock => ({
  shown: (model) => view.value.kind === kind || (shown?.(model) ?? (countOf(model[of]) > 0 || !!count?.())),
  offer: { label, icon, run: () => openView({ kind }) },
  Component: () => (
    <SidebarLink
      view={{ kind }}
      label={label}
      icon={icon}
      current={view.value.kind === kind}
      count={count?.() ?? Object.keys(doc.value[of]).length}
    />
  ),
});

export const actionToOpen = ({ kind, label, icon }: CollectionPage): Action => ({
  group: "Data",
  id: `open-${kind}`,
  label: `Go to ${label.replace(/^.(?=[a-z])/, (letter) => letter.toLowerCase())}`,
  icon,
  run: () => openView({ kind }),
});

export const homesIn = (pages: CollectionPage[]) =>
  Object.fromEntries(pages.map(({ kind, of }) => [of, (id: string) => ({ kind, id })]));
