import { SHAPE_ICONS, shapeOf } from "../../drawing/fault-tree/symbols";
import { elementOf } from "../../model/graph";
import { search } from "../../model/names";
import type { Model } from "../../model/types";
import { doc } from "../../store/document";
import { Picker, type PickerProps, type Suggestion } from "../../ui/picker";

export interface ElementFilter {
  only?: "gates" | "events";
  accept?: (id: string) => boolean;
}

/** The gates and events that match, without the unnamed gates of imported formulas. */
export function suggestElements(
  model: Model,
  query: string,
  { only, accept }: ElementFilter = {},
  limit = 12,
): Suggestion[] {
  const collections = only ? [model[only]] : [model.events, model.gates];
  return search(collections, query, limit, (id) => !model.gates[id]?.inline && (accept?.(id) ?? true)).flatMap((id) => {
    const element = elementOf(model, id);
    return element
      ? [{ id, label: element.name, detail: element.description, icon: SHAPE_ICONS[shapeOf(element)] }]
      : [];
  });
}

/** Chooses a gate or event of the open model. `value` is an id. */
export function ElementPicker(
  props: Omit<PickerProps, "search" | "value"> & ElementFilter & { value?: string | null },
) {
  return (
    <Picker
      placeholder="Search by name or description"
      {...props}
      value={props.value ? elementOf(doc.value, props.value)?.name : undefined}
      search={(query) => suggestElements(doc.value, query, props)}
    />
  );
}
