import { printing, type ReportFeature } from "../../workbench/report/feature";
import { hasSafetyFunctions, SAFETY_FUNCTION } from "./analyses";
import { IntegritySummary, Sawtooth, SubsystemTable, silText } from "./figures";

const TERMS: [string, string][] = [
  ["PFDavg", "The average probability of failure on demand. The risk reduction factor is 1 / PFDavg"],
  ["PFH", "The average frequency of dangerous failures"],
  ["MooN; HFT", "M of N channels must work; the hardware fault tolerance, or how many failures are always survived"],
  ["Annex B", "The same figure by the simplified formulas of IEC 61508-6"],
];

export const safetyFunctionReport: ReportFeature = {
  order: 25,
  terms: (model) => (hasSafetyFunctions(model) ? TERMS : []),
  results: [
    printing(SAFETY_FUNCTION, {
      print: ({ result }, { describe }) => (
        <>
          <IntegritySummary result={result} describe={describe} />
          <section>
            <h3>Subsystems</h3>
            <SubsystemTable result={result} />
          </section>
          <Sawtooth result={result} />
        </>
      ),
      findings: ({ result }) => {
        const { top, demand, sil, pfh, method } = result;
        const hourly = demand === "high" && pfh !== null;
        const figure = hourly
          ? { value: pfh, measure: "per-hour", method }
          : { value: result.pfd_avg, measure: "probability", method };
        const band = sil === null ? "" : `: ${silText(sil)} by random failures`;
        return [{ name: `${top}, ${hourly ? "PFH" : "PFDavg"}${band}`, figure }];
      },
    }),
  ],
};
