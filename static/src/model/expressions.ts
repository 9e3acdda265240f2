/** Expressions as the editor sees them: a unit around a number, a parameter or a distribution. */
import type { Sent } from "../api/types";
import { formatExact } from "../ui/format";
import { remembered } from "./graph";
import { forEachReference } from "./references";
import type { Collection, Expression, Model } from "./types";

export type Unit = Sent<"Measured">["unit"];

export const UNITS: Record<Unit, string> = {
  "per-hour": "per hour",
  "per-year": "per year",
  fit: "FIT",
  hours: "hours",
  days: "days",
  years: "years",
};

const RATES: Unit[] = ["per-hour", "per-year", "fit"];
const TIMES: Unit[] = ["hours", "days", "years"];

/** The units that each sort of quantity takes. A bare number is in the first. */
export const DIMENSIONS = {
  probability: [],
  number: [],
  rate: RATES,
  frequency: ["per-year", "per-hour", "fit"],
  time: TIMES,
  any: [...RATES, ...TIMES],
} satisfies Record<string, Unit[]>;

export type Dimension = keyof typeof DIMENSIONS;

export function splitUnit(expression: Expression | null | undefined): { core?: Expression; unit?: Unit } {
  if (expression === null || expression === undefined) return {};
  return typeof expression === "object" && "unit" in expression
    ? { core: expression.value, unit: expression.unit }
    : { core: expression };
}

export const withUnit = (value: Expression, unit: Unit | undefined): Expression => (unit ? { value, unit } : value);

export const parameterIn = (core: Expression | undefined): string | undefined =>
  typeof core === "object" && "parameter" in core ? core.parameter : undefined;

/** The unit of a point value, which the server gives in hours or per hour whatever was typed. */
export function baseUnit(model: Model, expression: Expression | null | undefined): string {
  const { core, unit } = splitUnit(expression);
  if (unit) return TIMES.includes(unit) ? UNITS.hours : UNITS["per-hour"];
  const parameter = parameterIn(core);
  return parameter ? baseUnit(model, model.parameters[parameter]?.value) : "";
}

const SIGNS: Record<string, string> = { add: " + ", sub: " − ", mul: " × ", div: " / " };

/** What a distribution's arguments are called, by how many there are. */
const ARGUMENT_NAMES: Record<string, string[]> = {
  "lognormal-deviate/3": ["mean", "error factor", "at level"],
  "lognormal-deviate/2": ["μ", "σ"],
  "normal-deviate/2": ["mean", "standard deviation"],
  "beta-deviate/2": ["alpha", "beta"],
  "gamma-deviate/2": ["shape", "scale"],
  "uniform-deviate/2": ["lowest", "highest"],
};

/** "lognormal (mean 0.001, error factor 3)". The level is given only where it is not the usual 0.95. */
function distributionInWords(operation: string, texts: string[]): string | undefined {
  const words = ARGUMENT_NAMES[`${operation}/${texts.length}`]?.map((name, at) => `${name} ${texts[at]}`);
  return words && `${operation.replace("-deviate", "")} (${words.slice(0, texts[2] === "0.95" ? 2 : 3).join(", ")})`;
}

/** Any expression as one line of text. */
export function formatExpression(model: Model, expression: Expression, inner = false): string {
  if (typeof expression === "number") return formatExact(expression);
  if ("parameter" in expression) return model.parameters[expression.parameter]?.name ?? "?";
  if ("unit" in expression) return `${formatExpression(model, expression.value, true)} ${UNITS[expression.unit]}`;
  const { operation, arguments: parts = [] } = expression;
  const sign = parts.length > 1 ? SIGNS[operation] : undefined;
  const texts = parts.map((part) => formatExpression(model, part, Boolean(sign)));
  if (sign) return inner ? `(${texts.join(sign)})` : texts.join(sign);
  if (operation === "system-mission-time") return "mission time";
  return distributionInWords(operation, texts) ?? (texts.length ? `${operation}(${texts.join(", ")})` : operation);
}

const USERS: Collection[] = ["events", "parameters", "component_types", "ccf_groups", "event_trees", "cases"];

/** For each parameter, the names of the elements that use it. */
export const parameterUses = remembered((model: Model) => {
  const uses = new Map<string, string[]>();
  for (const element of USERS.flatMap((collection) => Object.values<{ name: string }>(model[collection]))) {
    const used = new Set<string>();
    forEachReference(element, (target, id) => target.includes("parameters") && used.add(id));
    for (const id of used) uses.get(id)?.push(element.name) ?? uses.set(id, [element.name]);
  }
  return uses;
});

/** Tells an expression from the other records of a document. */
export const isExpression = (value: object): boolean => ["operation", "parameter", "unit"].some((key) => key in value);
