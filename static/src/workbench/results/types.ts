import type { Received, Sent } from "../../api/types";

export type Options = Sent<"Options">;
export type Kind = NonNullable<Options["kind"]>;

export type Result = NonNullable<Received<"Analysis">["result"]>;
export type Results = { [Each in Result as Each["kind"]]: Each };

export type AnalysisSummary = Received<"AnalysisSummary">;
/** An analysis that has finished, with its result. */
export type Finished<K extends Kind = Kind> = AnalysisSummary & { result: Results[K] };

export type Solution = Received<"Solution">;
export type CutSet = Received<"CutSet">;
export type Importance = Received<"Importance">;
export type CauseRow = Received<"CauseRow">;
export type Combination = Received<"Combination">;

/** What a list of event names can do, given an open model. On paper it does nothing. */
export interface EventLinks {
  describe?: (name: string) => string | undefined;
  /** Goes to the event. */
  onReveal?: (name: string) => void;
}
