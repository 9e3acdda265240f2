import { Play } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { Fragment } from "preact";
import { useState } from "preact/hooks";
import { dependsOnTime } from "../../model/time";
import { DEFAULT_MISSION_TIME, optionsOf } from "../../model/types";
import { doc } from "../../store/document";
import { Button } from "../../ui/button";
import { Checkbox, NumberField, Select, TextField } from "../../ui/fields";
import { formatExact } from "../../ui/format";
import { BASES } from "../../ui/meaning";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { entriesOf } from "../registry";
import { analyse, analysisOf } from "./analyses";
import { DEFAULTS, type EditorKind, type Setting } from "./kinds";
import { changeSettings, settings } from "./settings";
import { TargetPicker } from "./target-picker";

const ALGORITHMS = { auto: "Automatic", zbdd: "ZBDD", mocus: "MOCUS", micsup: "MICSUP" };
const PATHS = { auto: "Exact, or else sampled", exact: "Exact, or fail", sample: "Sampled", "cut-off": "Cut-off only" };
export const RECOVERY_METHODS = { direct: "Direct", initiators: "Cut set initiators" };

type Keys<T> = { [K in Setting]: (typeof settings.value)[K] extends T ? K : never }[Setting];

const NUMBERS = {
  cutoff: { label: "Cut-off", min: 0, hint: "0 keeps every cut set." },
  max_order: { label: "Largest order", min: 0, max: 1e6, integer: true },
  mission_time: { label: "Mission time (hours)", min: 0 },
  period: { label: "Period (hours)", positive: true },
  flight_time: { label: "Flight time (hours)", positive: true },
  limit: { label: "Rows kept for reports", min: 0, max: 1e6, integer: true, hint: "Changes no value." },
  samples: { label: "Samples", min: 2, max: 1e6, integer: true },
  seed: { label: "Seed", min: 0, max: 2 ** 32 - 1, integer: true },
  points: { label: "Points in time", min: 2, max: 10_000, integer: true },
} satisfies Record<Keys<number | null>, object>;

const SWITCHES: Record<Keys<boolean>, string> = {
  cut_sets: "Find the cut sets, not the value alone",
  prime_implicants: "List the prime implicants (products with their successes)",
  one_by_one: "Solve the cut set initiators one after another",
  ccf: "Expand CCF groups",
  substitutions: "Apply delete terms and recovery rules",
  flags_as_houses: "Treat events of probability 0 or 1 as house events",
};

function NumberSetting({ name }: { name: keyof typeof NUMBERS }) {
  const { cutoff, mission_time = DEFAULT_MISSION_TIME, period, flight_time } = doc.value;
  const ofModel = { cutoff, mission_time, period, flight_time }[name as string];
  return (
    <NumberField
      {...NUMBERS[name]}
      placeholder={
        typeof ofModel === "number" ? `${formatExact(ofModel)} (the model's)` : name === "period" ? "Automatic" : "None"
      }
      value={settings.value[name]}
      onCommit={(value) => changeSettings({ [name]: value ?? DEFAULTS[name] })}
    />
  );
}

export function SwitchSetting({ name, label = SWITCHES[name] }: { name: keyof typeof SWITCHES; label?: string }) {
  return <Checkbox label={label} checked={settings.value[name]} onChange={(on) => changeSettings({ [name]: on })} />;
}

/** An option waits until it could matter, unless it has been set. */
function matters(name: Setting, kind: EditorKind): boolean {
  const [model, chosen] = [doc.value, settings.value];
  const basis = analysisOf(kind).settings.includes("basis") ? (chosen.basis ?? model.basis ?? "instant") : "average";
  const needed: Partial<Record<Setting, boolean>> = {
    basis: dependsOnTime(model) || basis !== "instant",
    period: basis !== "instant",
    flight_time: basis === "flight",
    seed: kind === "uncertainty" || chosen.path === "sample",
  };
  return (needed[name] ?? true) || chosen[name] !== DEFAULTS[name];
}

function Fields({ kind }: { kind: EditorKind }) {
  const { algorithm, path, method, recovery } = settings.value;
  const fields: Partial<Record<Setting, ComponentChildren>> = {
    basis: (
      <Select<keyof typeof BASES | "">
        label="Basis"
        value={settings.value.basis ?? ""}
        options={[{ value: "", label: `${BASES[doc.value.basis ?? "instant"]} (the model's)` }, ...optionsOf(BASES)]}
        onChange={(basis) => changeSettings({ basis: basis || null })}
      />
    ),
    method: (
      <Select
        label="Method"
        value={method}
        options={optionsOf(RECOVERY_METHODS)}
        onChange={(method) => changeSettings({ method })}
      />
    ),
    recovery: (
      <TextField
        label="More recovery events"
        placeholder="A pattern, such as OA-*"
        value={recovery ?? ""}
        onCommit={(text) => changeSettings({ recovery: text.trim() || null })}
      />
    ),
    algorithm: (
      <Select
        label="Algorithm"
        value={algorithm}
        options={optionsOf(ALGORITHMS)}
        onChange={(algorithm) => changeSettings({ algorithm })}
      />
    ),
    path: (
      <Select label="Solver" value={path} options={optionsOf(PATHS)} onChange={(path) => changeSettings({ path })} />
    ),
  };
  const offered = <T extends object>(table: T) =>
    (Object.keys(table) as (keyof T & Setting)[]).filter(
      (name) => analysisOf(kind).settings.includes(name) && matters(name, kind),
    );
  return (
    <>
      <div class="field-pair">
        {offered(fields).map((name) => (
          <Fragment key={name}>{fields[name]}</Fragment>
        ))}
        {offered(NUMBERS).map((name) => (
          <NumberSetting key={name} name={name} />
        ))}
      </div>
      <div class="switches">
        {offered(SWITCHES).map(
          (name) => (name !== "one_by_one" || method === "initiators") && <SwitchSetting key={name} name={name} />,
        )}
      </div>
    </>
  );
}

function OptionsDialog({ first, close }: { first: EditorKind; close: () => void }) {
  const [kind, setKind] = useState(first);
  const run = (event: MouseEvent & { currentTarget: HTMLElement }) => {
    // A value that was refused is not among the settings, and the analysis must not run without it.
    const refused = event.currentTarget.closest("dialog")?.querySelector<HTMLElement>('[aria-invalid="true"]');
    if (refused) return refused.focus();
    close();
    void analyse({ kind });
  };
  const offered = entriesOf("analyses").filter((each) => each.kind === first || (each.shown?.(doc.value) ?? true));
  const footer = (
    <>
      <Button variant="ghost" onClick={() => changeSettings(DEFAULTS)}>
        Reset to defaults
      </Button>
      <span class="grow" />
      <Button onClick={close}>Done</Button>
      <Button variant="primary" icon={Play} onClick={run}>
        Analyse
      </Button>
    </>
  );
  return (
    <Dialog title="Analysis options" onClose={close} footer={footer}>
      <div class="field-pair">
        <Select
          label="Analysis"
          value={kind}
          options={offered.map((each) => ({ value: each.kind, label: each.label }))}
          onChange={setKind}
        />
        {!analysisOf(kind).noTarget && <TargetPicker />}
      </div>
      <Fields kind={kind} />
    </Dialog>
  );
}

export function openOptions(kind: EditorKind): void {
  openDialog((close) => <OptionsDialog first={kind} close={close} />);
}
