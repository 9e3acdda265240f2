/** CCF groups (Mosleh et al., NUREG/CR-4780 and NUREG/CR-5485). The server checks the factors and works out each Q_k. */

import { Group, Scale } from "lucide-preact";
import { groupOf } from "../../../model/ccf";
import { CCF_MODELS, type CcfGroup, type Expression, optionsOf } from "../../../model/types";
import { doc, readOnly } from "../../../store/document";
import { live } from "../../../store/live";
import { openView } from "../../../store/view";
import { Button } from "../../../ui/button";
import { Checkbox, Select } from "../../../ui/fields";
import { formatCount, formatExact, tidy } from "../../../ui/format";
import { toast } from "../../../ui/overlays/toast";
import { Value } from "../../../ui/value";
import { analyse, canAnalyse } from "../../../workbench/analyses/analyses";
import { addNamed, type CardProps, ElementCards } from "../../../workbench/views/element-cards";
import { canFail, EventsField } from "../../../workbench/views/list-fields";
import { ExpressionField } from "../../failure-data";
import { COMMON_CAUSES, PartSwitch } from "./place";

type CcfModel = CcfGroup["model"];

const GREEK = ["Beta", "Gamma", "Delta"];
/** No other model than beta can be expanded for a group that is much larger. */
const MOST_FACTORS = 64;

function factorNames(model: CcfModel, size: number): string[] {
  if (model === "beta") return ["Beta"];
  const levels = Array.from({ length: size }, (_, index) => index + 1);
  if (model === "mgl") return levels.slice(1).map((k) => GREEK[k - 2] ?? `Level ${k}`);
  return levels.map((k) => `${model === "phi" ? "Phi" : model === "basic-parameter" ? "Q" : "Alpha"} ${k}`);
}

const haveRates = (members: string[]) =>
  members.length > 0 &&
  members.every((id) => ["rate", "repairable", "tested"].includes(doc.value.events[id]?.failure?.model ?? ""));

export function makeGroup(members: string[]): void {
  const model = doc.value;
  const grouped = members.find((event) => groupOf(model, event));
  if (grouped) {
    toast(`${model.events[grouped]?.name} is already in the CCF group ${groupOf(model, grouped)?.name}.`, {
      error: true,
    });
    return;
  }
  const id = addNamed("ccf_groups", "CCF", { model: "beta", members });
  if (id) openView({ kind: "ccf-groups", id });
}

function subsets(n: number, k: number): bigint {
  let count = 1n;
  for (let taken = 0; taken < Math.min(k, n - k); taken++) count = (count * BigInt(n - taken)) / BigInt(taken + 1);
  return count;
}

function Preview({ values }: { values: number[] }) {
  const size = values.length;
  const levels = values
    .map((value, index) => ({ value, k: index + 1 }))
    .filter(({ value, k }) => value > 0 || size <= 4 || k === 1 || k === size);
  return (
    <table class="table ccf-preview" aria-label="Probability of each subset">
      <thead>
        <tr>
          <th scope="col">Failing together</th>
          <th scope="col" class="number">
            Q<sub>k</sub>
          </th>
          <th scope="col" class="number">
            Events made
          </th>
        </tr>
      </thead>
      <tbody>
        {levels.map(({ value, k }) => (
          <tr key={k}>
            <td>
              {k} of {size}
            </td>
            <td class="number">
              <Value value={value} />
            </td>
            <td class="number">{value > 0 ? formatCount(subsets(size, k)) : 0}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function GroupCard({ id, element: group, change }: CardProps<"ccf_groups">) {
  const { model, members = [], factors = [] } = group;
  const names = factorNames(model, members.length).slice(0, MOST_FACTORS);
  const values = live.value?.ccf_groups[id];
  // The factors are a list with no gaps, so those that were skipped become 0.
  const withFactor = (at: number, value: Expression | null) =>
    value === null && at >= factors.length - 1
      ? factors.slice(0, at)
      : Array.from(
          { length: Math.max(factors.length, at + 1) },
          (_, index) => (index === at ? value : factors[index]) ?? 0,
        );
  const sum = factors.reduce<number>((total, factor) => total + (typeof factor === "number" ? factor : NaN), 0);
  return (
    <div class="card-columns">
      <div class="stack">
        <EventsField
          label="Members"
          adder="Add a member"
          value={members}
          accept={(event) => canFail(doc.value.events[event]) && !groupOf(doc.value, event)}
          onChange={(next) =>
            change({ members: next, factors: factors.slice(0, factorNames(model, next.length).length) })
          }
        />
        <Select
          label="Model"
          disabled={readOnly.value}
          value={model}
          options={optionsOf(CCF_MODELS)}
          // One model's factors mean something else in another.
          onChange={(next) =>
            change({
              model: next,
              factors: next.startsWith("alpha") && model.startsWith("alpha") ? factors : [],
              on_rates: false,
              detected_beta: null,
            })
          }
        />
        {model === "beta" && (group.on_rates || haveRates(members)) && (
          <Checkbox
            label="Beta splits the failure rates, as in IEC 61508"
            disabled={readOnly.value}
            checked={!!group.on_rates}
            onChange={(on) =>
              change(on ? { on_rates: true, probability: null } : { on_rates: false, detected_beta: null })
            }
          />
        )}
        {model !== "basic-parameter" && !(group.on_rates && group.probability == null) && (
          <ExpressionField
            label="Total probability of a member"
            dimension="probability"
            placeholder="The members' own"
            value={group.probability}
            onChange={(probability, how) => change({ probability }, how)}
          />
        )}
      </div>
      <div class="stack">
        <div class="ccf-factors">
          {names.map((label, at) => (
            <ExpressionField
              key={label}
              label={label}
              dimension="probability"
              value={factors[at]}
              onChange={(value, how) => change({ factors: withFactor(at, value) }, how)}
            />
          ))}
          {group.on_rates && (
            <ExpressionField
              label="Beta of detected failures"
              dimension="probability"
              placeholder="The same"
              value={group.detected_beta}
              onChange={(value, how) => change({ detected_beta: value }, how)}
            />
          )}
        </div>
        {/^(alpha|phi)/.test(model) && sum > 0 && (
          <span class="field-note">The factors sum to {formatExact(tidy(sum))}.</span>
        )}
        {values && <Preview values={values} />}
      </div>
    </div>
  );
}

export function CcfGroupsView({ id }: { id: string }) {
  const compare = canAnalyse.value && Object.keys(doc.value.ccf_groups).length > 0 && (
    <Button small icon={Scale} onClick={() => analyse({ kind: "cut-sets", ccf: true })}>
      Value with and without
    </Button>
  );
  return (
    <ElementCards
      collection="ccf_groups"
      title={COMMON_CAUSES}
      switcher={<PartSwitch />}
      icon={Group}
      hint="Like components that can fail together."
      empty="Select two or more like events in a fault tree, right-click, and choose “Make a CCF group”. Or add a group here."
      focus={id}
      stem="CCF"
      blank={{ model: "beta" }}
      Card={GroupCard}
      actions={compare}
    />
  );
}
