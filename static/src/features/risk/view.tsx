import { Grid3x3, Settings2 } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import type { Received } from "../../api/types";
import type { EndState, RiskMatrix } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { Button, classes } from "../../ui/button";
import { EmptyState } from "../../ui/feedback";
import { NumberField, Select } from "../../ui/fields";
import { Value } from "../../ui/value";
import { ViewFrame } from "../../workbench/views/view-frame";
import { shownLopa, useLiveLopa } from "../lopa";
import { FnCurve, MatrixFigure } from "./figures";
import { changeMatrix, matrixOf, setHarm } from "./matrix";
import { defineMatrix } from "./matrix-dialog";

function LevelField(props: {
  label: string;
  names: string[];
  level?: number | null;
  set: (level: number | null) => void;
}) {
  const options = ["–", ...props.names].map((label, at) => ({ value: String(at), label }));
  return (
    <Select
      hideLabel
      label={props.label}
      value={String(Math.min(props.level ?? 0, props.names.length))}
      options={options}
      disabled={readOnly.value}
      onChange={(level) => props.set(Number(level) || null)}
    />
  );
}

function HarmRow({
  matrix,
  id,
  state,
  row,
}: {
  matrix: RiskMatrix;
  id: string;
  state: EndState;
  row?: Received<"Consequence">;
}) {
  const { name } = state;
  const set = (fields: Partial<EndState>) =>
    edit("Rate a consequence", (draft) => draft.patch("end_states", id, fields));
  const rate = (category: string, level: number | null) =>
    edit("Rate a consequence", (draft) => {
      changeMatrix(draft);
      setHarm(draft, id, category, level);
    });
  const likelihood = (when: "before" | "after") => {
    const value = row?.measure === "frequency" ? (when === "before" ? row.unmitigated : row.value) : null;
    const field = `likelihood_${when}` as const;
    if (value !== null) return <Value value={value} measure="frequency" />;
    const names = matrix.likelihoods.map((band) => band.name);
    return (
      <LevelField
        label={`Likelihood of ${name} ${when} barriers`}
        names={names}
        level={state[field]}
        set={(level) => set({ [field]: level })}
      />
    );
  };
  return (
    <tr>
      <th scope="row">
        <bdi>{name}</bdi>
      </th>
      {matrix.categories.map((category) => (
        <td key={category.id}>
          <LevelField
            label={`Harm of ${name} to ${category.name}`}
            names={matrix.severities}
            level={state.harm?.[category.id]}
            set={(level) => rate(category.id, level)}
          />
        </td>
      ))}
      <td>
        <NumberField
          hideLabel
          placeholder="–"
          label={`Fatalities of ${name}`}
          min={0}
          max={1e10}
          value={state.fatalities}
          disabled={readOnly.value}
          onCommit={(fatalities) => set({ fatalities })}
        />
      </td>
      <td>{likelihood("before")}</td>
      <td>{likelihood("after")}</td>
    </tr>
  );
}

function CriterionFields({ matrix: { criterion } }: { matrix: RiskMatrix }) {
  const set = (constant: number | null | undefined, slope: number | null | undefined) =>
    edit("Set the F-N criterion", (draft) =>
      changeMatrix(draft, { criterion: constant ? { constant, slope: slope ?? 1 } : null }),
    );
  return (
    <div class="risk-criterion row">
      <NumberField
        label="Criterion C, per year"
        placeholder="None"
        min={0}
        value={criterion?.constant}
        disabled={readOnly.value}
        onCommit={(constant) => set(constant, criterion?.slope)}
      />
      <NumberField
        label="Slope a, in C / N^a"
        min={0}
        max={10}
        value={criterion?.slope}
        disabled={readOnly.value || !criterion}
        onCommit={(slope) => set(criterion?.constant, slope)}
      />
    </div>
  );
}

export function RiskView() {
  useLiveLopa();
  const [chosen, choose] = useState("");
  const [matrix, states] = [matrixOf(doc.value), Object.entries(doc.value.end_states)];
  // The last figures stay, dimmed, while an edit's are worked out. Otherwise the page would jump at every choice.
  const last = useRef(shownLopa.value);
  last.current = shownLopa.value ?? last.current;
  const [lopa, isStale] = [last.current, !shownLopa.value];
  const category = matrix.categories.find(({ id }) => id === chosen);
  const options = [
    { value: "", label: "Worst harm" },
    ...matrix.categories.map(({ id, name }) => ({ value: id, label: name })),
  ];
  const actions = (
    <>
      <Select hideLabel label="Category of harm" value={category?.id ?? ""} options={options} onChange={choose} />
      {!readOnly.value && (
        <Button small icon={Settings2} onClick={defineMatrix}>
          Define the matrix
        </Button>
      )}
    </>
  );
  if (!states.length) {
    return (
      <ViewFrame title="Risk" actions={actions}>
        <EmptyState icon={Grid3x3} title="No consequences yet">
          Add them in a bow-tie, or give an event tree end states.
        </EmptyState>
      </ViewFrame>
    );
  }
  return (
    <ViewFrame
      title="Risk"
      hint="Choose each consequence’s harm. Without numbers, choose its likelihood too."
      actions={actions}
    >
      <div class={classes("risk-page stack", isStale && "stale")} aria-busy={isStale}>
        <table class="table sheet-table risk-harm" aria-label="Harm">
          <thead>
            <tr>
              {[
                "Consequence",
                ...matrix.categories.map(({ name }) => name),
                "Fatalities",
                "Before barriers",
                "After barriers",
              ].map((label, at) => (
                <th key={at}>{label}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {states.map(([id, state]) => (
              <HarmRow key={id} {...{ matrix, id, state }} row={lopa?.consequences.find((row) => row.id === id)} />
            ))}
          </tbody>
        </table>
        <MatrixFigure matrix={matrix} consequences={lopa?.consequences ?? []} category={category?.name} />
        {lopa?.fn_curve.length ? (
          <FnCurve lopa={lopa} />
        ) : (
          <p class="muted">An F-N curve appears when every consequence with fatalities has a frequency.</p>
        )}
        {states.some(([, { fatalities }]) => fatalities) && <CriterionFields matrix={matrix} />}
      </div>
    </ViewFrame>
  );
}
