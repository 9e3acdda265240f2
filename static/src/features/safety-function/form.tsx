/** The short form that builds a safety function's tree. */
import "./safety-function.css";
import { signal } from "@preact/signals";
import { useState } from "preact/hooks";
import { equal } from "../../model/changes";
import { dependsOnTime } from "../../model/time";
import { optionsOf } from "../../model/types";
import { doc } from "../../store/document";
import { edit } from "../../store/edits";
import { openView } from "../../store/view";
import { Button } from "../../ui/button";
import { Notice } from "../../ui/feedback";
import { Checkbox, NumberField, Select, TextField } from "../../ui/fields";
import { FREQUENCY_UNITS } from "../../ui/meaning";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { timeFault } from "../../ui/typed-time";
import { limitText, type Target } from "../../ui/verdict";
import { analyse } from "../../workbench/analyses/analyses";
import { SILS, silTarget } from "../targets";
import {
  type Answers,
  BLANK_SUBSYSTEM,
  buildSafetyFunction,
  faultIn,
  isRedundant,
  PARTS,
  type Subsystem,
  withRatesAs,
} from "./build";

export const DEMANDS = { low: "Low demand (PFDavg)", high: "High demand (PFH)" };
const RATE_FORMS = { two: "λDU and λDD", coverage: "λD and diagnostic coverage" };
const VOTES = [1, 2, 3, 4].flatMap((channels) => Array.from({ length: channels }, (_, at) => `${at + 1}oo${channels}`));

const BLANK: Answers = {
  name: "Safety function",
  demand: "low",
  target: null,
  rates: "two",
  unit: "per-hour",
  subsystems: PARTS.map(() => BLANK_SUBSYSTEM),
};

/** Kept until the tree is built, so that closing the form loses nothing. */
const answers = signal(BLANK);

function answer(part: Partial<Answers>): void {
  answers.value = { ...answers.value, ...part };
}

function SubsystemFields({ at, partialTests }: { at: number; partialTests: boolean }) {
  const { subsystems, rates } = answers.value;
  const subsystem = subsystems[at] ?? BLANK_SUBSYSTEM;
  const change = (part: Partial<Subsystem>) => {
    const now = answers.value.subsystems;
    answer({ subsystems: now.with(at, { ...subsystem, ...now[at], ...part }) });
  };
  const number = (key: "rate" | "detectedRate" | "diagnosticCoverage" | "beta" | "detectedBeta" | "coverage") => ({
    min: 0,
    value: subsystem[key],
    onCommit: (value: number | null) => change({ [key]: value }),
  });
  const time = (key: "interval" | "repairTime" | "overhaul") => ({
    value: subsystem[key],
    validate: (text: string) => timeFault(text, { positive: key !== "repairTime" }),
    onCommit: (text: string) => change({ [key]: text }),
  });
  const single = !isRedundant(subsystem);
  return (
    <fieldset class="subsystem">
      <legend>{PARTS[at]?.title}</legend>
      <Select
        label="Vote"
        class="whole"
        value={subsystem.vote}
        options={VOTES.map((vote) => ({ value: vote, label: vote }))}
        onChange={(vote) => change({ vote })}
      />
      <NumberField label={rates === "two" ? "Undetected, λDU" : "Dangerous, λD"} {...number("rate")} />
      {rates === "two" ? (
        <NumberField key="detected" label="Detected, λDD" placeholder="None" {...number("detectedRate")} />
      ) : (
        <NumberField
          key="coverage"
          label="Diagnostics, DC"
          placeholder="None"
          max={1}
          {...number("diagnosticCoverage")}
        />
      )}
      <TextField label="Test interval" {...time("interval")} />
      <TextField label="Repair time" placeholder="At once" {...time("repairTime")} />
      <NumberField
        label="Beta"
        placeholder={single ? "" : "Such as 10%"}
        max={1}
        disabled={single}
        {...number("beta")}
      />
      <NumberField
        label="Beta, detected"
        placeholder={single ? "" : "The same"}
        max={1}
        disabled={single}
        {...number("detectedBeta")}
      />
      {partialTests && (
        <>
          <NumberField label="Test coverage" placeholder="100%" max={1} {...number("coverage")} />
          <TextField label="Overhaul interval" placeholder="None" {...time("overhaul")} />
        </>
      )}
    </fieldset>
  );
}

function GeneralFields({ offered }: { offered?: Target }) {
  const { name, demand, target, rates, unit } = answers.value;
  const choices = (mode: Answers["demand"]) => [
    null,
    ...SILS.map((sil) => silTarget(sil, mode)),
    ...(offered &&
    !SILS.some((sil) => equal(silTarget(sil, offered.quantity === "frequency" ? "high" : "low"), offered))
      ? [offered]
      : []),
  ];
  const chosen = Math.max(
    0,
    choices(demand).findIndex((each) => equal(each, target)),
  );
  const labelOf = (each: Target | null) =>
    !each ? "None" : each === offered ? [each.label, limitText(each)].filter(Boolean).join(": ") : (each.label ?? "");
  return (
    <div class="function-fields">
      <TextField label="Name" class="double" autofocus value={name} onCommit={(text) => answer({ name: text })} />
      <Select
        label="Demand mode"
        value={demand}
        options={optionsOf(DEMANDS)}
        onChange={(mode) => answer({ demand: mode, target: choices(mode)[chosen] ?? null })}
      />
      <Select
        label="Target"
        value={String(chosen)}
        options={choices(demand).map((each, at) => ({ value: String(at), label: labelOf(each) }))}
        onChange={(at) => answer({ target: choices(demand)[Number(at)] ?? null })}
      />
      <Select
        label="Rates given as"
        value={rates}
        options={optionsOf(RATE_FORMS)}
        onChange={(next) =>
          answer({ rates: next, subsystems: answers.value.subsystems.map((each) => withRatesAs(next, each)) })
        }
      />
      <Select
        label="Unit of rates"
        value={unit}
        options={optionsOf(FREQUENCY_UNITS)}
        onChange={(next) => answer({ unit: next })}
      />
    </div>
  );
}

interface Preset {
  name?: string;
  target?: Target;
  /** Gets the id of the top gate. Left out, the new tree is opened and analysed. */
  onBuilt?: (top: string) => void;
}

function showResult(top: string): void {
  openView({ kind: "gate", id: top });
  void analyse({ kind: "safety-function", top: doc.value.gates[top]?.name });
}

function SafetyFunctionForm({ target, onBuilt = showResult, close }: Preset & { close: () => void }) {
  const [tried, setTried] = useState(false);
  const [asked, setAsked] = useState(false);
  const inUse = answers.value.subsystems.some(({ coverage, overhaul }) => coverage != null || overhaul);
  const fault = faultIn(answers.value);
  const build = (event: MouseEvent & { currentTarget: HTMLElement }) => {
    // A value that its field refused is not among the answers.
    const refused = event.currentTarget.closest("dialog")?.querySelector<HTMLElement>('[aria-invalid="true"]');
    if (refused) return refused.focus();
    if (faultIn(answers.value)) return setTried(true);
    let top = "";
    const built = edit("Add a safety function", (draft) => {
      top = buildSafetyFunction(draft, answers.value);
    });
    if (!built) return;
    close();
    answers.value = BLANK;
    onBuilt(top);
  };
  const footer = (
    <>
      <Checkbox label="Proof tests miss some failures" disabled={inUse} checked={asked || inUse} onChange={setAsked} />
      <span class="grow" />
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" onClick={build}>
        Build the tree
      </Button>
    </>
  );
  return (
    <Dialog title="New safety function" class="function-form" onClose={close} footer={footer}>
      <GeneralFields offered={target} />
      <div class="subsystems">
        {PARTS.map(({ title }, at) => (
          <SubsystemFields key={title} at={at} partialTests={asked || inUse} />
        ))}
      </div>
      {tried && fault ? (
        <Notice tone="danger">{fault}</Notice>
      ) : (
        <p class="field-note">
          In 2oo3, two of three channels must work. A subsystem that you leave as it is stays out of the tree.
          {dependsOnTime(doc.value) &&
            (doc.value.basis ?? "instant") === "instant" &&
            " All the model’s values will become averages over time."}
        </p>
      )}
    </Dialog>
  );
}

export function openSafetyFunctionForm(preset: Preset = {}): void {
  const { name, target } = preset;
  if (name) answer({ name });
  if (target) answer({ target, demand: target.quantity === "frequency" ? "high" : "low" });
  openDialog((close) => <SafetyFunctionForm {...preset} target={answers.value.target ?? undefined} close={close} />);
}
