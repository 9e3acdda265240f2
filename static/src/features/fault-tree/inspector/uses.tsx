import { Network } from "lucide-preact";
import { useState } from "preact/hooks";
import { SHAPE_ICONS } from "../../../drawing/fault-tree/symbols";
import { negatedInput, parentsOf, remembered } from "../../../model/graph";
import { forEachReference } from "../../../model/references";
import type { Model } from "../../../model/types";
import { doc } from "../../../store/document";
import { formatCount, plural } from "../../../ui/format";
import { reveal } from "../../../workbench/navigation/fault-tree-page";
import { goTo } from "../../../workbench/navigation/go-to";
import { InspectorSection } from "../../../workbench/views/inspector-section";

const SHOWN_AT_FIRST = 6;

/** For each element, the event trees that name it. */
const eventTreeIndex = remembered((trees: Model["event_trees"]) => {
  const users = new Map<string, Set<string>>();
  for (const [id, tree] of Object.entries(trees)) {
    forEachReference(tree, (_, element) => users.set(element, (users.get(element) ?? new Set()).add(id)));
  }
  return users;
});

/** The gates and event trees that use an element. Each leads to that use. */
export function Uses({ id }: { id: string }) {
  const [all, setAll] = useState(false);
  const model = doc.value;
  const gates = parentsOf(model, id).flatMap((gate) =>
    negatedInput(model.gates[gate]) ? parentsOf(model, gate) : gate,
  );
  const uses = [
    ...[...(eventTreeIndex(model.event_trees).get(id) ?? [])].map((tree) => ({
      user: model.event_trees[tree],
      Icon: Network,
      go: () => goTo("event_trees", tree),
    })),
    ...gates.map((gate) => ({
      user: model.gates[gate],
      Icon: SHAPE_ICONS[model.gates[gate]?.type ?? "or"],
      go: () => reveal(id, gate),
    })),
  ];
  if (!uses.length)
    return model.events[id] ? <InspectorSection title="Not used in any tree">{null}</InspectorSection> : null;
  return (
    <InspectorSection title={`Used in ${plural(uses.length, "place")}`}>
      <div class="inspector-list">
        {(all ? uses : uses.slice(0, SHOWN_AT_FIRST)).map(({ user, Icon, go }) => (
          <button type="button" class="option" title={user?.description} onClick={go}>
            <Icon size={15} />
            <bdi class="truncate">{user?.name}</bdi>
            <span class="grow truncate muted">{user?.description}</span>
          </button>
        ))}
        {!all && uses.length > SHOWN_AT_FIRST && (
          <button type="button" class="option link" onClick={() => setAll(true)}>
            Show all {formatCount(uses.length)}
          </button>
        )}
      </div>
    </InspectorSection>
  );
}
