/** One quantity of the failure data: a number, a shared parameter or a distribution, with its unit. */
import "./failure-data.css";
import { Ellipsis } from "lucide-preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Deviate, DISTRIBUTIONS, deviateIn, meanOf } from "../../model/distributions";
import {
  DIMENSIONS,
  type Dimension,
  formatExpression,
  parameterIn,
  splitUnit,
  UNITS,
  type Unit,
  withUnit,
} from "../../model/expressions";
import { search } from "../../model/names";
import type { Expression } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { classes } from "../../ui/button";
import { type FieldProps, numberFault, Select, TextField } from "../../ui/fields";
import { askForName } from "../../ui/form";
import { formatExact, formatValue, parseNumber, tidy } from "../../ui/format";
import { MenuButton, type MenuItem } from "../../ui/overlays/menu";
import { Picker } from "../../ui/picker";

export interface ExpressionFieldProps extends FieldProps {
  value: Expression | null | undefined;
  dimension: Dimension;
  /** It must be above 0. */
  positive?: boolean;
  /** It may not be left empty. */
  required?: boolean;
  placeholder?: string;
  /** It cannot be a distribution or a parameter. */
  plain?: boolean;
  /** It is a parameter's own value, so it cannot be made one. */
  ofParameter?: string;
  /** With `amend`, the change belongs to the edit just made. */
  onChange: (value: Expression | null, options?: { amend: boolean }) => void;
}

const mostOf = (dimension: Dimension) => (dimension === "probability" ? 1 : Infinity);

function rangeFault(text: string, { dimension, positive, required }: ExpressionFieldProps): string | null {
  const fault = numberFault(text, { min: dimension === "any" ? undefined : 0, max: mostOf(dimension), required });
  return fault ?? (positive && parseNumber(text) === 0 ? "Enter a number above 0." : null);
}

function DeviateFields({
  deviate,
  of,
  onChange,
}: {
  deviate: Deviate;
  of: ExpressionFieldProps;
  onChange: (core: Expression) => void;
}) {
  const { operation, distribution, values } = deviate;
  const changed = (at: number, text: string) => values.with(at, parseNumber(text) ?? 0) as Deviate["values"];
  const fault = (at: number, text: string) => {
    const [a, b] = changed(at, text);
    const own = numberFault(text, { required: true }) ?? distribution.fault(a, b);
    return own || (rangeFault(String(distribution.mean(a, b)), of) && "That puts the mean out of range.");
  };
  const level = values[2] && `Error factor: ${tidy(values[2] * 100)}th percentile over the median.`;
  return (
    <fieldset class="deviate" aria-label={`Distribution of ${of.label.toLowerCase()}`}>
      {distribution.fields.map((label, at) => (
        <TextField
          key={operation + label}
          label={label}
          inputMode="decimal"
          disabled={of.disabled || readOnly.value}
          value={formatExact(values[at] ?? 0)}
          validate={(text) => fault(at, text)}
          onCommit={(text) => onChange({ operation, arguments: changed(at, text) })}
        />
      ))}
      {level && <span class="field-note">{level}</span>}
    </fieldset>
  );
}

/** The parameters whose unit suits this quantity. */
function findParameters(query: string, { dimension, ofParameter }: ExpressionFieldProps) {
  const model = doc.value;
  const suits = (id: string) => {
    const { unit } = splitUnit(model.parameters[id]?.value);
    return id !== ofParameter && (!unit || (DIMENSIONS[dimension] as Unit[]).includes(unit));
  };
  return search([model.parameters], query, 12, suits).map((id) => {
    const { name = "", value } = model.parameters[id] ?? {};
    return {
      id,
      label: name,
      detail: value === null || value === undefined ? "no value" : formatExpression(model, value),
    };
  });
}

const parameterNameFault = (name: string): string | null =>
  Object.values(doc.value.parameters).some((other) => other.name === name) ? "Another parameter has this name." : null;

function shareAsParameter(value: Expression, onChange: ExpressionFieldProps["onChange"]): void {
  askForName({
    title: "Share as a parameter",
    action: "Share",
    hint: "Other events can then use the same value, and it is drawn once in each sample.",
    save: async (name) => {
      const fault = parameterNameFault(name);
      if (fault) throw new Error(fault);
      let parameter = "";
      const added = edit("Share as a parameter", (draft) => {
        parameter = draft.add("parameters", { name, value });
      });
      if (added) onChange({ parameter }, { amend: true });
    },
  });
}

export function ExpressionField(props: ExpressionFieldProps) {
  const { label, hideLabel, value, dimension, onChange } = props;
  const disabled = props.disabled || readOnly.value;
  const { core, unit: stated } = splitUnit(value);
  const [parameter, deviate, mean] = [parameterIn(core), deviateIn(core), meanOf(core)];
  // These two hold a choice that has not yet led to a value.
  const [intended, setIntended] = useState<Unit>();
  const [entering, setEntering] = useState<"number" | "parameter" | null>(null);

  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const input = entering ? box.current?.querySelector("input") : null;
    input?.focus();
    input?.click();
  }, [entering]);

  const units: Unit[] = DIMENSIONS[dimension];
  const bare = dimension === "any" ? undefined : units[0];
  const plain = core === undefined || mean !== undefined || entering === "number";
  const unit = stated ?? (core === undefined || entering ? intended : undefined) ?? (plain ? bare : undefined);
  const put = (next: Expression | null) => {
    setEntering(null);
    onChange(next === null ? null : withUnit(next, unit === bare ? undefined : unit));
  };

  const items = (): MenuItem[] => [
    {
      label: "A plain number",
      checked: typeof core === "number",
      run: () => (mean === undefined ? setEntering("number") : put(mean)),
    },
    ...Object.entries(DISTRIBUTIONS).map(([operation, { label, around }]) => {
      const start = mean === undefined ? null : around(mean, mostOf(dimension));
      const chosen = deviate?.operation === operation;
      return {
        label: `${label} distribution`,
        checked: chosen,
        disabled: !start,
        run: () => chosen || put({ operation, arguments: start?.map(tidy) }),
      };
    }),
    "separator",
    {
      label: "Use a parameter…",
      checked: parameter !== undefined,
      disabled: !findParameters("", props).length,
      run: () => setEntering("parameter"),
    },
    !props.ofParameter && {
      label: "Share as a parameter…",
      disabled: core === undefined || parameter !== undefined,
      run: () => core !== undefined && shareAsParameter(withUnit(core, unit), onChange),
    },
  ];

  const shared = { label, hideLabel, class: "grow", disabled };
  const choosing = entering ? entering === "parameter" : parameter !== undefined;
  const main = choosing ? (
    <Picker
      {...shared}
      key="parameter"
      placeholder="Choose a parameter"
      value={parameter && doc.value.parameters[parameter]?.name}
      search={(query) => findParameters(query, props)}
      onPick={(id) => {
        setEntering(null);
        onChange({ parameter: id });
      }}
    />
  ) : core === undefined || typeof core === "number" || entering ? (
    <TextField
      {...shared}
      key="number"
      inputMode="decimal"
      placeholder={props.placeholder}
      value={typeof core === "number" ? formatExact(core) : ""}
      validate={(text) => rangeFault(text, props)}
      onCommit={(text) => put(parseNumber(text))}
    />
  ) : (
    <div class="field grow">
      <span class={hideLabel ? "visually-hidden" : "field-label"}>{label}</span>
      <span class={classes("expression", !deviate && "formula")}>
        {deviate ? `${deviate.distribution.label}, ${formatValue(mean)}` : formatExpression(doc.value, core)}
      </span>
    </div>
  );
  const noted = (entering ? value : doc.value.parameters[parameter ?? ""]?.value) ?? null;
  const choices = [
    ...(bare ? [] : [{ value: "", label: "no unit" }]),
    ...[...new Set([...units, stated ?? []].flat())].map((each) => ({ value: each, label: UNITS[each] })),
  ];
  return (
    <div ref={box} class={classes("expression-field", !hideLabel && "labelled", props.class)}>
      <div class="row">
        {main}
        {(stated || (units.length > 0 && plain && !choosing)) && (
          <Select
            hideLabel
            class="unit"
            label={`Unit of ${label.toLowerCase()}`}
            disabled={disabled}
            value={unit ?? ""}
            options={choices}
            onChange={(chosen) => {
              const next = (chosen || undefined) as Unit | undefined;
              setIntended(next);
              if (core !== undefined && !entering) onChange(withUnit(core, next === bare && plain ? undefined : next));
            }}
          />
        )}
        {!disabled && !props.plain && (
          <MenuButton
            variant="ghost"
            class="icon-only"
            icon={Ellipsis}
            aria-label={`Distribution or parameter for ${label.toLowerCase()}`}
            title="Distribution or parameter"
            items={items}
          />
        )}
      </div>
      {deviate && !entering && <DeviateFields deviate={deviate} of={props} onChange={put} />}
      {noted !== null && (
        <span class="field-note">
          {entering ? "Until then it stays" : "="} {formatExpression(doc.value, noted)}
        </span>
      )}
      {props.hint && <span class="field-note">{props.hint}</span>}
    </div>
  );
}
