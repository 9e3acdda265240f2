import "./grid.css";
import { FileUp, Trash2 } from "lucide-preact";
import { useLayoutEffect } from "preact/hooks";
import { readOnly } from "../../store/document";
import { selection } from "../../store/view";
import { Button, IconButton } from "../../ui/button";
import { ViewFrame } from "../../workbench/views/view-frame";
import { updateEventsFromTable } from "../failure-data";
import { EventGrid } from "./grid";
import { cursor, deleteEvents, filter, moveTo, sortAfresh } from "./state";

export function EventsView() {
  useLayoutEffect(() => {
    sortAfresh();
    if (!selection.value.length) moveTo(cursor.value);
  }, []);
  const actions = (
    <>
      <input
        class="input grid-filter"
        type="search"
        aria-label="Filter the events"
        placeholder="Filter"
        value={filter}
        onInput={(event) => {
          filter.value = event.currentTarget.value;
          moveTo({ row: 0, column: 0 });
        }}
      />
      {!readOnly.value && (
        <>
          <Button icon={FileUp} onClick={updateEventsFromTable}>
            Update from a table
          </Button>
          <IconButton icon={Trash2} label="Delete events" disabled={!selection.value.length} onClick={deleteEvents} />
        </>
      )}
    </>
  );
  return (
    <ViewFrame
      flush
      title="Events"
      hint={readOnly.value ? undefined : "Type in a cell or in several at once, or paste from Excel."}
      actions={actions}
    >
      <EventGrid />
    </ViewFrame>
  );
}
