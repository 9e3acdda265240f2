import { compareNames } from "../../model/names";
import { type Model, NOUNS } from "../../model/types";
import { DataTable } from "../../workbench/report/data-table";
import type { ReportFeature } from "../../workbench/report/feature";
import { trace } from "./tracing";

const NOTED = ["component_types", "parameters", "ccf_groups", "events"] as const;

const listed = (names: Iterable<string>) => [...names].sort(compareNames).join(", ");
const pick = <T,>(from: Record<string, T>, ids: string[]) => Object.fromEntries(ids.map((id) => [id, from[id] as T]));

function Sources({ model, whole }: { model: Model; whole: boolean }) {
  const { users, eventsWithout, groupsWithout } = trace(model);
  const typed = Object.values(model.events).filter((event) => event.component_type);
  const notes = NOTED.flatMap((collection) =>
    Object.values<{ name: string; data_notes?: string }>(model[collection]).flatMap(({ name, data_notes: text }) =>
      text ? { name, text, noun: NOUNS[collection] } : [],
    ),
  );
  // A table that listed every event again would say less.
  if (!users.size && !typed.length && !notes.length) {
    return eventsWithout.length ? (
      <section>
        <h3>Sources of data</h3>
        <p>None of the events above has a source.</p>
      </section>
    ) : null;
  }
  return (
    <>
      <DataTable
        title="Component types"
        whole={whole}
        elements={model.component_types}
        columns={[
          [
            "Events",
            (_, id) => listed(typed.flatMap((event) => (event.component_type === id ? event.name : []))) || "none",
          ],
          ["Taken from", ({ library }) => (library ? `${library.name}, revision ${library.revision}` : "–")],
        ]}
      />
      <DataTable
        title="Sources of data"
        whole={whole}
        elements={Object.fromEntries([...users].map(([name, names], at) => [at, { name, names }]))}
        columns={[["Used for", ({ names }) => listed(names)]]}
      />
      <DataTable
        title="Events with no source"
        whole={whole}
        elements={pick(model.events, eventsWithout)}
        columns={[]}
      />
      <DataTable
        title="CCF groups with no source"
        whole={whole}
        elements={pick(model.ccf_groups, groupsWithout)}
        columns={[]}
      />
      <DataTable
        title="Notes on the data"
        whole={whole}
        elements={Object.fromEntries(notes.entries())}
        columns={[
          ["Kind", ({ noun }) => noun],
          ["Notes", ({ text }) => text],
        ]}
      />
    </>
  );
}

export const sourcesReport: ReportFeature = { order: 55, dataTables: [{ Component: Sources }] };
