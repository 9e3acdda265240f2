import type { Received, Sent } from "../api/types";

export type Options = Sent<"Options">;
export type Kind = NonNullable<Options["kind"]>;

export interface Results {
  "cut-sets": Received<"CutSetsResult">;
  "common-cause": Received<"CommonCauseResult">;
  sequences: Received<"SequencesResult">;
  recovery: Received<"RecoveryResult">;
  working: Received<"WorkingResult">;
  mission: Received<"MissionResult">;
  uncertainty: Received<"UncertaintyResult">;
  comparison: Received<"ComparisonResult">;
}

export type Result = Results[Kind];
export type AnalysisSummary = Received<"AnalysisSummary">;
/** An analysis that has ended well. */
export type Finished<K extends Kind = Kind> = AnalysisSummary & { result: Results[K] };

export type Solution = Received<"Solution">;
export type CutSet = Received<"CutSet">;
export type Importance = Received<"Importance">;
export type CauseRow = Received<"CauseRow">;
export type Combination = Received<"Combination">;

export const KIND_LABELS: Record<Kind, string> = {
  "cut-sets": "Cut sets and importance",
  "common-cause": "Common-cause cut sets",
  sequences: "Sequences",
  recovery: "Recovery combinations",
  working: "Working, step by step",
  mission: "Value over the mission",
  uncertainty: "Uncertainty",
  comparison: "Comparison",
};

/** What a list of event names can do, given an open model. On paper it does nothing. */
export interface EventLinks {
  describe?: (name: string) => string | undefined;
  /** Goes to the event. */
  onReveal?: (name: string) => void;
}
