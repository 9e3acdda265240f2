/** What barriers are coloured and filtered by. */
import "./bow-tie.css";
import { compareNames } from "../../model/names";
import type { Model, SharedBarrier } from "../../model/types";

type Labels<Field extends keyof SharedBarrier> = Record<NonNullable<SharedBarrier[Field]> & string, string>;

export const CHOICES = {
  type: {
    "passive-hardware": "Passive hardware",
    "active-hardware": "Active hardware",
    "continuous-hardware": "Continuous hardware",
    "hardware-and-human": "Hardware and human",
    human: "Human",
  } satisfies Labels<"type">,
  effectiveness: { good: "Good", adequate: "Adequate", poor: "Poor" } satisfies Labels<"effectiveness">,
  criticality: { low: "Low", medium: "Medium", high: "High" } satisfies Labels<"criticality">,
  condition: {
    working: "Working",
    degraded: "Degraded",
    "out-of-service": "Out of service",
  } satisfies Labels<"condition">,
};

export const FACETS = {
  type: "Type",
  owner: "Owner",
  effectiveness: "Effectiveness",
  criticality: "Criticality",
  condition: "Condition",
  standard: "Performance standard",
};

export type Facet = keyof typeof FACETS;

export const NOT_GIVEN = "Not given";

export function facetValue(barrier: SharedBarrier, facet: Facet): string {
  if (facet === "owner") return barrier.owner || NOT_GIVEN;
  if (facet === "standard") return barrier.standard ? "Has a standard" : NOT_GIVEN;
  return (CHOICES[facet] as Record<string, string>)[barrier[facet] ?? ""] ?? NOT_GIVEN;
}

const GRADES = ["var(--success)", "var(--barrier-amber)", "var(--danger)"];
const KINDS = [1, 2, 3, 4, 5, 6].map((number) => `var(--barrier-${number})`);

/** Every value that it can have in this model, with its colour. Colours repeat, so the value is written too. */
export function facetColours(model: Model, facet: Facet): Map<string, string> {
  const found = new Set(Object.values(model.barriers).map((barrier) => facetValue(barrier, facet)));
  found.delete(NOT_GIVEN);
  const values =
    facet === "owner" || facet === "standard" ? [...found].sort(compareNames) : Object.values(CHOICES[facet]);
  const palette = facet === "owner" || facet === "type" ? KINDS : GRADES;
  const coloured = values.map((value, at): [string, string] => [value, palette[at % palette.length] as string]);
  return new Map([...coloured, [NOT_GIVEN, "var(--border-strong)"]]);
}

export interface Filter {
  facet: Facet;
  value: string;
}

export const passes = (barrier: SharedBarrier, filter: Filter | null | undefined): boolean =>
  !filter || facetValue(barrier, filter.facet) === filter.value;
