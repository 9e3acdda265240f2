/** Where a team defines its matrix. Each change is an edit of the model at once. */
import { Minus, Plus, X } from "lucide-preact";
import { randomId } from "../../model/draft";
import type { RiskMatrix } from "../../model/types";
import { doc } from "../../store/document";
import { edit } from "../../store/edits";
import { Button, IconButton } from "../../ui/button";
import { NumberField, TextField } from "../../ui/fields";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { toast } from "../../ui/overlays/toast";
import { bandText, ratingClass } from "./figures";
import {
  type Band,
  changeMatrix,
  matrixOf,
  RATINGS,
  type Rating,
  resizedLikelihoods,
  resizedSeverities,
  setHarm,
} from "./matrix";

const MOST = 10;
const LABEL = "Change the risk matrix";
const NEXT: Record<Rating, Rating> = { acceptable: "tolerable", tolerable: "intolerable", intolerable: "acceptable" };

const change = (fields: Partial<RiskMatrix>) => edit(LABEL, (draft) => changeMatrix(draft, fields));
const needsName = (name: string) => (name.trim() ? null : "Enter a name.");

function Stepper({ noun, count, resize }: { noun: string; count: number; resize: (more: boolean) => void }) {
  return (
    <>
      <Button small icon={Plus} disabled={count >= MOST} onClick={() => resize(true)}>
        Add a {noun}
      </Button>
      <Button small icon={Minus} disabled={count <= 1} onClick={() => resize(false)}>
        Drop the highest {noun}
      </Button>
    </>
  );
}

function BandRow({ matrix, at, band }: { matrix: RiskMatrix; at: number; band: Band }) {
  const { likelihoods, severities } = matrix;
  const set = (fields: Partial<Band>) => change({ likelihoods: likelihoods.with(at, { ...band, ...fields }) });
  const setLimit = (limit: number | null) => {
    const above = at < likelihoods.length - 2 ? (likelihoods[at + 1]?.up_to ?? Infinity) : Infinity;
    if (limit && limit > (likelihoods[at - 1]?.up_to ?? 0) && limit < above) set({ up_to: limit });
    else toast("A limit must lie between those of the bands below and above it.", { error: true });
  };
  return (
    <tr>
      <td>
        <TextField
          hideLabel
          label={`Likelihood ${at + 1}`}
          value={band.name}
          validate={needsName}
          onCommit={(name) => set({ name })}
        />
      </td>
      <td>
        {at < likelihoods.length - 1 ? (
          <NumberField
            hideLabel
            required
            label={`Limit of ${band.name}`}
            min={0}
            value={band.up_to}
            onCommit={setLimit}
          />
        ) : (
          <span class="muted">{bandText(matrix, at)}</span>
        )}
      </td>
      {band.ratings.map((rating, column) => (
        <td key={column} class={ratingClass(rating)}>
          <button
            type="button"
            aria-label={`${band.name}, ${severities[column]}: ${RATINGS[rating]}`}
            onClick={() => set({ ratings: band.ratings.with(column, NEXT[rating]) })}
          >
            {RATINGS[rating].split(" ")[0]}
          </button>
        </td>
      ))}
    </tr>
  );
}

function Categories({ matrix: { categories } }: { matrix: RiskMatrix }) {
  const remove = (id: string) =>
    edit(LABEL, (draft) => {
      changeMatrix(draft, { categories: categories.filter((each) => each.id !== id) });
      for (const [state, { harm }] of draft.entries("end_states")) if (harm?.[id]) setHarm(draft, state, id, null);
    });
  const fault = (name: string, id?: string) =>
    needsName(name) ??
    (categories.some((each) => each.id !== id && each.name === name.trim()) ? "Another category has this name." : null);
  return (
    <div class="risk-categories row wrap">
      {categories.map(({ id, name }, at) => (
        <span key={id} class="row">
          <TextField
            hideLabel
            label={`Category ${at + 1}`}
            value={name}
            validate={(next) => fault(next, id)}
            onCommit={(next) => change({ categories: categories.with(at, { id, name: next.trim() }) })}
          />
          <IconButton
            small
            icon={X}
            label={`Delete ${name}`}
            disabled={categories.length === 1}
            onClick={() => remove(id)}
          />
        </span>
      ))}
      {categories.length < MOST && (
        <TextField
          hideLabel
          label="Add a category"
          placeholder="+ category"
          value=""
          validate={(name) => (name ? fault(name) : null)}
          onCommit={(name) => change({ categories: [...categories, { id: randomId("h"), name: name.trim() }] })}
        />
      )}
    </div>
  );
}

function MatrixDialog({ close }: { close: () => void }) {
  const matrix = matrixOf(doc.value);
  const { severities, likelihoods } = matrix;
  const footer = (
    <Button variant="primary" onClick={close}>
      Done
    </Button>
  );
  return (
    <Dialog wide title="Define the risk matrix" onClose={close} footer={footer}>
      <p class="muted">Click a cell to change its rating. A frequency on a limit is in the band that ends there.</p>
      <table class="risk-matrix defining" aria-label="Ratings">
        <thead>
          <tr>
            <th>Likelihood</th>
            <th>Up to, per year</th>
            {severities.map((name, at) => (
              <td key={at}>
                <TextField
                  hideLabel
                  label={`Severity ${at + 1}`}
                  value={name}
                  validate={needsName}
                  onCommit={(next) => change({ severities: severities.with(at, next) })}
                />
              </td>
            ))}
          </tr>
        </thead>
        <tbody>{likelihoods.map((band, at) => <BandRow key={at} {...{ matrix, at, band }} />).reverse()}</tbody>
      </table>
      <div class="row wrap">
        <Stepper
          noun="likelihood"
          count={likelihoods.length}
          resize={(more) => change({ likelihoods: resizedLikelihoods(matrix, more) })}
        />
        <Stepper noun="severity" count={severities.length} resize={(more) => change(resizedSeverities(matrix, more))} />
      </div>
      <h3>Categories of harm</h3>
      <Categories matrix={matrix} />
    </Dialog>
  );
}

export const defineMatrix = (): void => openDialog((close) => <MatrixDialog close={close} />);
