import { Plus, Table2, Trash2 } from "lucide-preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { compareNames, search } from "../../../model/names";
import type { Cause } from "../../../model/types";
import { doc, readOnly } from "../../../store/document";
import { Button, IconButton } from "../../../ui/button";
import { EmptyState } from "../../../ui/feedback";
import { Checkbox, NumberField, TextField } from "../../../ui/fields";
import { plural } from "../../../ui/format";
import { usePage } from "../../../workbench/results/cut-sets/pager";
import { EventNames } from "../../../workbench/results/event-names";
import { Scroller } from "../../../workbench/results/scroller";
import {
  addNamed,
  changer,
  deleteOne,
  FilterBox,
  NameFields,
  ProblemsOf,
} from "../../../workbench/views/element-cards";
import { InspectorSection } from "../../../workbench/views/inspector-section";
import { canFail, WordsField } from "../../../workbench/views/list-fields";
import { ViewFrame } from "../../../workbench/views/view-frame";
import { openTableImport, type Proposal } from "../../failure-data";
import { CauseMatrix } from "./cause-matrix";
import { COUPLINGS, categories, editedCause, isExposed, locations } from "./causes";
import { COMMON_CAUSES, PartSwitch } from "./place";

const [EVENTS_A_PAGE, CAUSES_A_PAGE] = [40, 40];

function CausesPreview({ changes }: Proposal) {
  const groups = [
    {
      verb: "added",
      noun: "cause",
      among: changes.filter((change) => change.collection === "causes" && !change.before),
    },
    {
      verb: "replaced",
      noun: "cause",
      among: changes.filter((change) => change.collection === "causes" && change.before),
    },
    { verb: "changed", noun: "event", among: changes.filter((change) => change.collection === "events") },
  ].filter(({ among }) => among.length);
  if (!groups.length) return <p role="status">The model already agrees with this table.</p>;
  return groups.map(({ verb, noun, among }) => (
    <section key={verb}>
      <h3>
        {plural(among.length, noun)} will be {verb}
      </h3>
      <EventNames names={among.map((change) => String((change.after ?? change.before)?.name))} most={60} />
    </section>
  ));
}

export function importCauses(): void {
  openTableImport({
    title: "Import common causes",
    help: "One row for each cause, with the columns Category, Cause, Domain and Events. A cause of the same name is replaced.",
    route: "causes",
    template: "causes",
    preview: (proposal) => <CausesPreview {...proposal} />,
  });
}

export function CausesView({ id }: { id: string }) {
  const { events, causes } = doc.value;
  const [query, setQuery] = useState("");
  useLayoutEffect(() => {
    if (causes[id]) editedCause.value = id;
  }, []);
  const ids = useMemo(
    () =>
      search([events], query, Infinity, (key) => canFail(events[key])).sort((a, b) =>
        compareNames(events[a]?.name ?? "", events[b]?.name ?? ""),
      ),
    [events, query],
  );
  const all = Object.entries(causes);
  const rows = usePage(ids, "events", EVENTS_A_PAGE, query);
  const columns = usePage(all, "causes", CAUSES_A_PAGE, undefined, Object.keys(causes).indexOf(id));
  const add = () => {
    editedCause.value = addNamed("causes", "C", {}) ?? null;
  };
  const actions = (
    <>
      <FilterBox label="Filter the events" placeholder="Filter events" value={query} onInput={setQuery} />
      {!readOnly.value && (
        <>
          <Button small icon={Table2} onClick={importCauses}>
            Import a table
          </Button>
          <Button small icon={Plus} onClick={add}>
            Add cause
          </Button>
        </>
      )}
    </>
  );
  return (
    <ViewFrame flush title={COMMON_CAUSES} switcher={<PartSwitch />} actions={actions}>
      <div class="matrix-frame">
        <Scroller key={rows.offset}>
          <CauseMatrix events={rows.items} causes={columns.items} />
          {!ids.length && <EmptyState title={query ? "No event matches" : "Draw a fault tree first"} />}
        </Scroller>
        <div class="matrix-foot row wrap muted">
          <span class="matrix-key listed" /> Listed by the cause
          <span class="matrix-key exposed" /> Susceptible, and in its domain
          <span class="grow" />
          {all.length > CAUSES_A_PAGE && "Causes"}
          {columns.pager}
          {ids.length > EVENTS_A_PAGE && "Events"}
          {rows.pager}
        </div>
      </div>
    </ViewFrame>
  );
}

function CauseFields({ id, cause }: { id: string; cause: Cause }) {
  const change = changer("causes", id);
  const disabled = readOnly.value;
  const reached = Object.entries(doc.value.events).flatMap(([key, event]) =>
    canFail(event) && (cause.events?.includes(key) || isExposed(event, cause)) ? event.name : [],
  );
  return (
    <>
      <InspectorSection
        title="Common cause"
        action={
          !disabled && (
            <IconButton small icon={Trash2} label="Delete this cause" onClick={() => deleteOne("causes", id)} />
          )
        }
      >
        <NameFields collection="causes" id={id} />
        <TextField
          label="Category"
          disabled={disabled}
          suggestions={categories.value}
          value={cause.category ?? ""}
          onCommit={(text) => change({ category: text.trim() })}
        />
        <TextField
          label="Coupling"
          disabled={disabled}
          suggestions={COUPLINGS}
          value={cause.coupling ?? ""}
          onCommit={(text) => change({ coupling: text.trim() })}
        />
        <NumberField
          label="Probability"
          placeholder="Optional: it ranks the cause"
          min={0}
          max={1}
          disabled={disabled}
          value={cause.probability}
          onCommit={(probability) => change({ probability })}
        />
        <Checkbox
          label="Reaches every location"
          disabled={disabled}
          checked={!cause.domain}
          onChange={(all) => change({ domain: all ? null : [] })}
        />
        {cause.domain && (
          <WordsField
            label="Domain"
            adder="Add a location"
            known={locations.value}
            value={cause.domain}
            onChange={(domain) => change({ domain })}
          />
        )}
        <ProblemsOf id={id} />
      </InspectorSection>
      <InspectorSection title={`Brings about ${plural(reached.length, "event")}`}>
        {reached.length ? (
          <EventNames names={reached} most={60} />
        ) : (
          <p class="muted">Tick events in its column, or make them susceptible to its category.</p>
        )}
      </InspectorSection>
    </>
  );
}

export function CauseInspector() {
  const id = editedCause.value ?? "";
  const cause = doc.value.causes[id];
  if (cause) return <CauseFields key={id} id={id} cause={cause} />;
  const any = Object.keys(doc.value.causes).length > 0;
  return (
    <EmptyState title={any ? "Select a cause" : "No causes yet"}>
      {any
        ? "Click a column's heading for its category, domain and probability. Analyse finds the causes that alone bring about the top."
        : "A common cause, such as a fire or one maintenance crew, brings about several events at once. Add one, or import a table."}
    </EmptyState>
  );
}
