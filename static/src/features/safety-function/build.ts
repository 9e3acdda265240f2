/** From the form's answers to an ordinary fault tree. */

import { type Draft, Refusal } from "../../model/draft";
import { UNTITLED_TREE } from "../../model/edits/fault-trees";
import { withUnit } from "../../model/expressions";
import { failureFrom, ratesFrom } from "../../model/failure-models";
import { freshName } from "../../model/names";
import { deleteElements } from "../../model/references";
import type { Failure } from "../../model/types";
import { tidy } from "../../ui/format";
import type { FrequencyUnit } from "../../ui/meaning";
import { parseTime } from "../../ui/typed-time";
import type { Target } from "../../ui/verdict";

export const PARTS = [
  { title: "Sensors", channel: "Sensor", stem: "S" },
  { title: "Logic", channel: "Logic channel", stem: "L" },
  { title: "Final elements", channel: "Final element", stem: "FE" },
] as const;

type Part = (typeof PARTS)[number];

/** Times are as they were typed. */
export interface Subsystem {
  /** MooN: M channels of N must work. */
  vote: string;
  /** Of the undetected failures or, where rates are given with a diagnostic coverage, of all dangerous ones. */
  rate?: number | null;
  detectedRate?: number | null;
  diagnosticCoverage?: number | null;
  interval: string;
  repairTime: string;
  beta?: number | null;
  detectedBeta?: number | null;
  coverage?: number | null;
  overhaul: string;
}

export interface Answers {
  name: string;
  demand: "low" | "high";
  target: Target | null;
  rates: "two" | "coverage";
  unit: FrequencyUnit;
  subsystems: Subsystem[];
}

export const BLANK_SUBSYSTEM: Subsystem = { vote: "1oo1", interval: "1 year", repairTime: "8 hours", overhaul: "" };

function voteOf({ vote }: Subsystem): { channels: number; mustFail: number } {
  const [mustWork = 1, channels = 1] = vote.split("oo").map(Number);
  return { channels, mustFail: channels - mustWork + 1 };
}

/** Common causes matter only where one failure is not enough. */
export const isRedundant = (subsystem: Subsystem): boolean => voteOf(subsystem).mustFail > 1;

/** The same rates, given the other way. */
export function withRatesAs(form: Answers["rates"], subsystem: Subsystem): Subsystem {
  const { rate, detectedRate, diagnosticCoverage } = subsystem;
  const total = tidy((rate ?? 0) + (detectedRate ?? 0));
  if (form === "coverage") {
    return detectedRate
      ? { ...subsystem, rate: total, diagnosticCoverage: tidy(detectedRate / total), detectedRate: null }
      : subsystem;
  }
  const found = tidy(total * (diagnosticCoverage ?? 0));
  return { ...subsystem, rate: rate && tidy(total - found), detectedRate: found || null, diagnosticCoverage: null };
}

const isLeftOut = (subsystem: Subsystem) =>
  Object.entries(subsystem).every(([key, value]) => (value ?? undefined) === BLANK_SUBSYSTEM[key as keyof Subsystem]);

function missingFrom(subsystem: Subsystem): string | false {
  if (subsystem.rate == null) return "the failure rate";
  if (!subsystem.interval.trim()) return "the test interval";
  if (isRedundant(subsystem) && subsystem.beta == null) return "beta, the share of failures that have a common cause";
  if ((subsystem.detectedRate || subsystem.diagnosticCoverage) && !subsystem.repairTime.trim())
    return "the repair time, for which a detected failure lasts";
  return (
    (subsystem.coverage ?? 1) < 1 &&
    !subsystem.overhaul.trim() &&
    "the overhaul interval, at which the failures that the test misses are found"
  );
}

/** What stops the tree from being built, if anything. */
export function faultIn({ name, subsystems }: Answers): string | undefined {
  if (!name.trim()) return "Enter a name.";
  if (subsystems.every(isLeftOut)) return "Enter the failure rate of at least one subsystem.";
  const faults = subsystems.flatMap((subsystem, at) => {
    const missing = !isLeftOut(subsystem) && missingFrom(subsystem);
    return missing ? `${PARTS[at]?.title}: enter ${missing}.` : [];
  });
  return faults.join(" ") || undefined;
}

function failureOf(subsystem: Subsystem, answers: Answers): Failure | null {
  const [rate, unit] = [subsystem.rate ?? 0, answers.unit === "per-hour" ? undefined : answers.unit];
  const rates =
    answers.rates === "coverage"
      ? ratesFrom({ total: rate, unit, coverage: subsystem.diagnosticCoverage ?? 0 })
      : {
          rate: withUnit(rate, unit),
          detected_rate: subsystem.detectedRate ? withUnit(subsystem.detectedRate, unit) : null,
        };
  return failureFrom("tested", {
    ...rates,
    interval: parseTime(subsystem.interval),
    repair_time: parseTime(subsystem.repairTime),
    coverage: subsystem.coverage,
    overhaul: parseTime(subsystem.overhaul),
  });
}

const unique = (name: string, taken: (name: string) => boolean) =>
  taken(name) ? freshName(`${name} `, taken, 2) : name;

const namesIn = (draft: Draft, collection: "trees" | "ccf_groups") => (name: string) =>
  [...draft.entries(collection)].some(([, it]) => it.name === name);

function addSubsystem(draft: Draft, part: Part, subsystem: Subsystem, failure: Failure | null): string {
  const { channels, mustFail } = voteOf(subsystem);
  const name = unique(part.title, (other) => draft.nameTaken(other));
  if (channels === 1) return draft.add("events", { name, description: `${part.channel} fails dangerously`, failure });
  const inputs = Array.from({ length: channels }, (_, at) =>
    draft.add("events", {
      name: draft.freshName(part.stem),
      description: `${part.channel} ${at + 1} fails dangerously`,
      failure,
    }),
  );
  if (isRedundant(subsystem)) {
    draft.add("ccf_groups", {
      name: unique(`${name} CCF`, namesIn(draft, "ccf_groups")),
      model: "beta",
      members: inputs,
      factors: [subsystem.beta ?? 0],
      on_rates: true,
      detected_beta: subsystem.detectedBeta,
    });
  }
  const type = mustFail === channels ? "and" : mustFail === 1 ? "or" : "atleast";
  return draft.add("gates", {
    name,
    description: `The ${subsystem.vote} vote of the ${part.title.toLowerCase()} fails`,
    type,
    k: mustFail,
    inputs,
  });
}

/** A new model comes with an empty tree, which would be left behind as a problem. */
function removeUnusedStart(draft: Draft, name: string): void {
  const [trees, gates] = [Object.values(draft.base.trees), Object.values(draft.base.gates)];
  const [[tree], [gate]] = [trees, gates];
  const alone = trees.length === 1 && gates.length === 1 && !Object.keys(draft.base.event_trees).length;
  if (!alone || !tree || gate?.inputs?.length || gate?.description || !UNTITLED_TREE.test(tree.name)) return;
  deleteElements(draft, "gates", [tree.top]);
  if (draft.base.name === "Untitled fault tree") draft.patchModel({ name });
}

/** Returns the id of the top gate. */
export function buildSafetyFunction(draft: Draft, answers: Answers): string {
  const [fault, name] = [faultIn(answers), answers.name.trim()];
  if (fault) throw new Refusal(fault);
  removeUnusedStart(draft, name);
  const inputs = PARTS.flatMap((part, at) => {
    const subsystem = answers.subsystems[at];
    return subsystem && !isLeftOut(subsystem)
      ? addSubsystem(draft, part, subsystem, failureOf(subsystem, answers))
      : [];
  });
  const { demand, target } = answers;
  const top = draft.add("gates", {
    name: draft.freshName("SIF"),
    description: `${name} fails dangerously`,
    type: "or",
    inputs,
    demand,
    target,
  });
  draft.add("trees", { name: unique(name, namesIn(draft, "trees")), top });
  if (draft.base.basis !== "flight") draft.patchModel({ basis: "average" });
  return top;
}
