/** Every barrier of the model, in one table. */
import { ListFilter, Plus, Shield, Trash2 } from "lucide-preact";
import { compareNames } from "../../model/names";
import { doc, readOnly } from "../../store/document";
import { edit, undo } from "../../store/edits";
import { Button, IconButton } from "../../ui/button";
import { EmptyState } from "../../ui/feedback";
import { TextField } from "../../ui/fields";
import { askForName } from "../../ui/form";
import { MenuButton } from "../../ui/overlays/menu";
import { toast } from "../../ui/overlays/toast";
import { ViewFrame } from "../../workbench/views/view-frame";
import { FacetField, needsName } from "./editing/fields";
import { filter, openBowTie } from "./editing/state";
import { filterChoices } from "./editing/view-menu";
import { barrierNamed, deleteBarrier } from "./edits/barriers";
import { renameBarrier } from "./edits/names";
import { FACETS, type Facet, passes } from "./facets";
import { type Place, placesOf } from "./places";
import { TableFileButtons } from "./table-files";

const COLUMNS = Object.keys(FACETS) as Facet[];
const HELP =
  "A row for each barrier, matched by name, with the heading Barrier and any of Type, Owner, Effectiveness, Criticality, Condition, Performance standard and Description.";

function Row({ id, name, places = [] }: { id: string; name: string; places?: Place[] }) {
  const remove = () => {
    if (edit("Delete a barrier", (draft) => deleteBarrier(draft, id)))
      toast(`Deleted “${name}”, from every line.`, { action: { label: "Undo", run: undo } });
  };
  return (
    <tr>
      <td>
        <TextField
          hideLabel
          multiline
          label={`Name of ${name}`}
          value={name}
          disabled={readOnly.value}
          validate={needsName}
          onCommit={(next) => edit("Rename a barrier", (draft) => renameBarrier(draft, id, next.trim().slice(0, 450)))}
        />
      </td>
      {COLUMNS.map((facet) => (
        <td key={facet}>
          <FacetField hideLabel {...{ id, facet }} label={`${FACETS[facet]} of ${name}`} />
        </td>
      ))}
      <td>
        {places.map((place) => (
          <button
            key={place.tree + place.key}
            type="button"
            class="bow-tie-place"
            onClick={() => openBowTie(place.tree, place.key)}
          >
            <bdi>{place.name}</bdi>
          </button>
        ))}
        {!places.length && <span class="muted">No line</span>}
      </td>
      <td>{!readOnly.value && <IconButton small icon={Trash2} label={`Delete ${name}`} onClick={remove} />}</td>
    </tr>
  );
}

const askForBarrier = () =>
  askForName({
    title: "Add a barrier",
    name: "",
    action: "Add",
    save: async (name) => edit("Add a barrier", (draft) => void barrierNamed(draft, name)),
  });

export function RegisterView() {
  const [places, chosen] = [placesOf(doc.value), filter.value];
  const all = Object.entries(doc.value.barriers).filter(([id, { modifier }]) => !modifier || !places.has(id));
  const rows = all
    .filter(([, barrier]) => passes(barrier, chosen))
    .sort(([, a], [, b]) => compareNames(a.name, b.name));
  const actions = (
    <>
      <MenuButton small icon={ListFilter} items={filterChoices}>
        {chosen ? `${FACETS[chosen.facet]}: ${chosen.value}` : "Filter"}
      </MenuButton>
      {!readOnly.value && (
        <Button small icon={Plus} onClick={askForBarrier}>
          Add barrier
        </Button>
      )}
      <TableFileButtons table="barriers" title="Import barriers" help={HELP} />
    </>
  );
  const hint = chosen
    ? `${rows.length} of ${all.length}`
    : "A change here holds on every line where the barrier stands.";
  return (
    <ViewFrame title="Barriers" hint={hint} actions={actions}>
      {all.length ? (
        <table class="table sheet-table barrier-register" aria-label="Barriers">
          <thead>
            <tr>
              {["Barrier", ...Object.values(FACETS), "Stands on"].map((label) => (
                <th key={label}>{label}</th>
              ))}
              <th>
                <span class="visually-hidden">Delete</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {rows.map(([id, { name }]) => (
              <Row key={id} {...{ id, name }} places={places.get(id)} />
            ))}
          </tbody>
        </table>
      ) : (
        <EmptyState icon={Shield} title="No barriers yet">
          Add them on a bow-tie’s lines, or import a register.
        </EmptyState>
      )}
    </ViewFrame>
  );
}
