import { Table2, Variable } from "lucide-preact";
import { baseUnit, parameterUses, splitUnit } from "../../model/expressions";
import { DEFAULT_MISSION_TIME } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { live } from "../../store/live";
import { Button } from "../../ui/button";
import { NumberField } from "../../ui/fields";
import { plural } from "../../ui/format";
import { Value } from "../../ui/value";
import { EventNames } from "../../workbench/results/event-names";
import { type CardProps, ElementCards } from "../../workbench/views/element-cards";
import { updateEventsFromTable } from "./event-data-import";
import { ExpressionField } from "./expression-field";

const usersOf = (id: string) => parameterUses(doc.value).get(id) ?? [];

function ParameterCard({ id, element, change }: CardProps<"parameters">) {
  const { core } = splitUnit(element.value);
  const point = live.value?.parameters[id];
  const users = usersOf(id);
  return (
    <div class="card-columns">
      <ExpressionField
        label="Value"
        dimension="any"
        ofParameter={id}
        value={element.value}
        onChange={(value) => change({ value })}
        hint={
          point !== undefined &&
          point !== core && (
            <>
              Its point value is <Value value={point} /> {baseUnit(doc.value, element.value)}
            </>
          )
        }
      />
      <div class="field">
        <span class="field-label">Used by</span>
        {users.length ? (
          <EventNames names={users} most={12} />
        ) : (
          <span class="muted">Nothing yet. Choose it in the menu beside an event's value.</span>
        )}
      </div>
    </div>
  );
}

export function ParametersView({ id }: { id: string }) {
  return (
    <ElementCards
      collection="parameters"
      title="Parameters"
      icon={Variable}
      hint="Values that events share."
      empty="A parameter is one value that many events use, such as a pump's failure rate. In an uncertainty analysis it is drawn once for all of them."
      focus={id}
      stem="P"
      Card={ParameterCard}
      warnOfDeleting={(key) =>
        usersOf(key).length > 0 &&
        `${plural(usersOf(key).length, "element")} will lose the data that this parameter is part of.`
      }
      actions={
        !readOnly.value && (
          <Button small icon={Table2} onClick={updateEventsFromTable}>
            Update events from a table
          </Button>
        )
      }
    >
      <NumberField
        required
        class="narrow-field"
        label="Mission time (hours)"
        min={0}
        disabled={readOnly.value}
        value={doc.value.mission_time ?? DEFAULT_MISSION_TIME}
        onCommit={(hours) =>
          edit("Change the mission time", (draft) => draft.patchModel({ mission_time: hours ?? DEFAULT_MISSION_TIME }))
        }
      />
    </ElementCards>
  );
}
