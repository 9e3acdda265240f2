/** The model document. As on the wire, an element leaves out the fields that are at their defaults. */
import type { Sent } from "../api/types";

export type Gate = Sent<"Gate">;
export type GateType = Gate["type"];
/** Named apart from the DOM's Event. */
export type ModelEvent = Sent<"Event">;
export type EventType = NonNullable<ModelEvent["type"]>;
export type Failure = NonNullable<ModelEvent["failure"]>;
export type Expression = Sent<"FixedProbability">["probability"];
export type FaultTree = Sent<"FaultTree">;
export type Parameter = Sent<"Parameter">;
export type ComponentType = Sent<"ComponentType">;
export type EventTree = Sent<"EventTree">;
export type Branch = Sent<"Branch">;
export type Barrier = Sent<"Barrier">;
export type Sequence = Sent<"Sequence">;
export type EndState = Sent<"EndState">;
export type ConsequenceLine = Sent<"ConsequenceLine">;
export type SharedBarrier = Sent<"SharedBarrier">;
export type RiskMatrix = Sent<"RiskMatrix">;
export type Cause = Sent<"Cause">;
export type CcfGroup = Sent<"CcfGroup">;
export type Dependency = Sent<"Dependency">;
export type Substitution = Sent<"Substitution">;
export type Case = Sent<"Case">;

export interface Elements {
  trees: FaultTree;
  gates: Gate;
  events: ModelEvent;
  parameters: Parameter;
  component_types: ComponentType;
  event_trees: EventTree;
  end_states: EndState;
  causes: Cause;
  ccf_groups: CcfGroup;
  dependencies: Dependency;
  substitutions: Substitution;
  barriers: SharedBarrier;
  risk_matrices: RiskMatrix;
  cases: Case;
}

export type Collection = keyof Elements;

/** What one element of each collection is called. */
export const NOUNS: Record<Collection, string> = {
  trees: "fault tree",
  gates: "gate",
  events: "event",
  parameters: "parameter",
  component_types: "component type",
  event_trees: "event tree",
  end_states: "end state",
  causes: "common cause",
  ccf_groups: "CCF group",
  dependencies: "dependency",
  substitutions: "rule",
  barriers: "barrier",
  risk_matrices: "risk matrix",
  cases: "case",
};

export const COLLECTIONS = Object.keys(NOUNS) as Collection[];

export type ModelDocument = Sent<"Model">;
export type Settings = Omit<ModelDocument, Collection>;
export type Model = Settings & { [Name in Collection]: Record<string, Elements[Name]> };

export const DEFAULT_MISSION_TIME = 8760;

/** A map by id. It has no prototype, since `constructor` is a valid id. */
export function byId<T>(source: Record<string, T> = {}): Record<string, T> {
  const copy = Object.create(null);
  for (const id in source) copy[id] = source[id];
  return copy;
}

/** A document with every collection present. */
export function toModel(document: ModelDocument): Model {
  const collections = COLLECTIONS.map((name) => [name, byId<unknown>(document[name])]);
  return { ...document, ...Object.fromEntries(collections) };
}

export const STATIC_GATE_TYPES = {
  or: "OR",
  and: "AND",
  atleast: "Voting (k of n)",
  xor: "Exclusive OR",
  inhibit: "Inhibit",
  not: "NOT",
  nand: "NAND",
  nor: "NOR",
};

export const DYNAMIC_GATE_TYPES = {
  "priority-and": "Priority AND",
  "priority-or": "Priority OR",
  spare: "Spare",
  "functional-dependency": "Functional dependency",
  sequence: "Sequence",
  "mutual-exclusion": "Mutual exclusion",
};

export type DynamicGateType = keyof typeof DYNAMIC_GATE_TYPES;

export const isDynamic = (type: string | undefined): type is DynamicGateType => (type ?? "") in DYNAMIC_GATE_TYPES;

export const GATE_TYPES: Record<GateType, string> = { ...STATIC_GATE_TYPES, ...DYNAMIC_GATE_TYPES };

export const CCF_MODELS: Record<CcfGroup["model"], string> = {
  beta: "Beta factor",
  mgl: "Multiple Greek letter",
  alpha: "Alpha factor, non-staggered testing",
  "alpha-staggered": "Alpha factor, staggered testing",
  "basic-parameter": "Basic parameter",
  phi: "Phi factor",
};

export const EVENT_TYPES: Record<EventType, string> = {
  basic: "Basic",
  undeveloped: "Undeveloped",
  conditioning: "Conditioning",
  house: "House",
  initiating: "Initiating",
};

/** The entries of one of the tables above, as a Select's options. */
export const optionsOf = <T extends string>(labels: Record<T, string>) =>
  (Object.keys(labels) as T[]).map((value) => ({ value, label: labels[value] }));

export const isGate = (element: Gate | ModelEvent): element is Gate => (element.type ?? "basic") in GATE_TYPES;
