/** The inspector's block on how an event depends on others. */

import { groupOf, valuingGroupOf } from "../../model/ccf";
import { countOf } from "../../model/indexes";
import type { ModelEvent } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { openView } from "../../store/view";
import { Checkbox, TextField } from "../../ui/fields";
import { changer } from "../../workbench/views/element-cards";
import { FoldedSection } from "../../workbench/views/inspector-section";
import { canFail, WordsField } from "../../workbench/views/list-fields";
import { categories, locations } from "./causes/causes";
import { markedByPattern } from "./recovery/recovery-marks";

/** Apart, so that the model is searched for suggestions only while these are on show. */
function PlaceFields({ id, event }: { id: string; event: ModelEvent }) {
  const change = changer("events", id);
  return (
    <>
      <TextField
        label="Location"
        disabled={readOnly.value}
        suggestions={locations.value.slice(0, 200)}
        value={event.location ?? ""}
        onCommit={(text) => change({ location: text.trim() })}
      />
      <WordsField
        label="Susceptible to"
        adder="Add a category"
        known={categories.value}
        value={event.susceptibilities}
        onChange={(susceptibilities) => change({ susceptibilities })}
      />
    </>
  );
}

export function DependenceSection({ id }: { id: string }) {
  const event = doc.value.events[id];
  if (!event || !canFail(event)) return null;
  const [change, pattern, group] = [changer("events", id), markedByPattern.value.get(id), groupOf(doc.value, id)];
  const inUse = Boolean(
    group || pattern || event.recovery || event.location || event.susceptibilities?.length || countOf(doc.value.causes),
  );
  return (
    <FoldedSection title="Dependent failures" inUse={inUse}>
      {group && (
        <p>
          In the CCF group{" "}
          <button type="button" class="link" onClick={() => openView({ kind: "ccf-groups", id: group.id })}>
            {group.name}
          </button>
          {valuingGroupOf(doc.value, id) && ", whose probability is used in place of the event's own"}.
        </p>
      )}
      <Checkbox
        label={pattern ? `Recovery event, by the pattern ${pattern}` : "Recovery event (an operator action)"}
        disabled={readOnly.value || Boolean(pattern)}
        checked={Boolean(event.recovery || pattern)}
        onChange={(recovery) => change({ recovery })}
      />
      <PlaceFields id={id} event={event} />
    </FoldedSection>
  );
}
