import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { Select } from "../../ui/fields";
import { plural } from "../../ui/format";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { FoldedSection } from "../../workbench/views/inspector-section";
import { SourceFields } from "../../workbench/views/source-fields";
import { eventsOf, makeTypeFrom, setType, suits } from "./types";

/** No id can look like these. */
const [NEW, VARIOUS] = ["+", "*"];

function TypeChoice({ ids, onChosen }: { ids: string[]; onChosen?: () => void }) {
  const events = ids.flatMap((id) => doc.value.events[id] ?? []);
  const present = new Set(events.map((event) => event.component_type ?? ""));
  const [only = ""] = present.size > 1 ? [VARIOUS] : present;
  const options = [
    ...(only === VARIOUS ? [{ value: VARIOUS, label: "Various", disabled: true }] : []),
    { value: "", label: "None: its own data" },
    ...Object.entries(doc.value.component_types)
      .filter(([key, type]) => key === only || events.every((event) => suits(type, event)))
      .map(([value, { name }]) => ({ value, label: name }))
      .sort((a, b) => a.label.localeCompare(b.label)),
    ...(ids.length === 1 && !only ? [{ value: NEW, label: "New type from these data…" }] : []),
  ];
  const choose = (key: string) => {
    onChosen?.();
    if (key === NEW) makeTypeFrom(ids[0] ?? "");
    else setType(ids, key || null);
  };
  const link = doc.value.component_types[only] && !onChosen && (
    <a href={`#component-types/${only}`}>Change the data of its {plural(eventsOf(doc.value, only).length, "event")}</a>
  );
  return (
    <Select
      label="Component type"
      hint={link}
      disabled={readOnly.value}
      value={only}
      options={options}
      onChange={choose}
    />
  );
}

export function chooseTypeOf(ids: string[]): void {
  openDialog((close) => (
    <Dialog title={`Component type of ${plural(ids.length, "event")}`} onClose={close}>
      <TypeChoice ids={ids} onChosen={close} />
    </Dialog>
  ));
}

export function SourceSection({ id }: { id: string }) {
  const event = doc.value.events[id];
  if (!event || event.type === "house") return null;
  const type = doc.value.component_types[event.component_type ?? ""];
  return (
    <FoldedSection title="Where the data come from" inUse={!!(type || event.data_source || event.data_notes)}>
      <TypeChoice ids={[id]} />
      <SourceFields
        key={id}
        of={event}
        inherited={type && (type.data_source ?? "")}
        change={(fields) => edit(`Change the source of ${event.name}`, (draft) => draft.patch("events", id, fields))}
      />
    </FoldedSection>
  );
}
