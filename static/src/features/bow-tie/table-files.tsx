/** Importing and exporting the register of barriers and the LOPA table. */
import { Download, Upload } from "lucide-preact";
import { NOUNS } from "../../model/types";
import { readOnly } from "../../store/document";
import { Button } from "../../ui/button";
import { firstFew } from "../../ui/format";
import { ActionButton } from "../../workbench/actions/action-button";
import { openTableImport, type Proposal } from "../failure-data";

function summary({ changes }: Proposal) {
  const told = changes.filter(({ collection, before }) => before || ["barriers", "event_trees"].includes(collection));
  const names = (isNew: boolean) =>
    told.flatMap(({ collection, before, after }) => {
      const noun = collection === "event_trees" ? "bow-tie" : NOUNS[collection as keyof typeof NOUNS];
      return !before === isNew ? `${after?.name} (${noun})` : [];
    });
  return (
    <div role="status" class="stack">
      {!changes.length && <p>The table changes nothing.</p>}
      {names(true).length > 0 && <p>Adds {firstFew(names(true), 20)}.</p>}
      {names(false).length > 0 && <p>Changes {firstFew(names(false), 20)}.</p>}
    </div>
  );
}

export function TableFileButtons({ table, title, help }: { table: "lopa" | "barriers"; title: string; help: string }) {
  return (
    <>
      {!readOnly.value && (
        <Button small icon={Upload} onClick={() => openTableImport({ title, help, route: table, preview: summary })}>
          Import
        </Button>
      )}
      <ActionButton small variant={undefined} icon={Download} action={`export-${table}`}>
        Export table
      </ActionButton>
    </>
  );
}
