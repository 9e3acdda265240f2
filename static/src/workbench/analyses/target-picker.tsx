import { doc } from "../../store/document";
import { Badge } from "../../ui/feedback";
import { Picker } from "../../ui/picker";
import { chooseTarget, elementOfTarget, findTargets, target } from "./target";

export function TargetPicker({ hideLabel }: { hideLabel?: boolean }) {
  const model = doc.value;
  const search = (query: string) =>
    findTargets(model, query).map((each) => {
      const element = elementOfTarget(model, each);
      const detail = each.tree ? model.event_trees[each.tree]?.name : element?.description;
      return { id: JSON.stringify(each), label: element?.name ?? "", detail, end: <Badge>{each.kind}</Badge> };
    });
  return (
    <Picker
      class="target-picker"
      label="Gate, sequence or end state"
      placeholder="Gate, sequence or end state"
      hideLabel={hideLabel}
      value={(target.value && elementOfTarget(model, target.value)?.name) ?? undefined}
      search={search}
      onPick={(id) => chooseTarget(JSON.parse(id))}
    />
  );
}
