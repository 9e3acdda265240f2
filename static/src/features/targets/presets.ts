/** The targets that standards set. */
import { equal } from "../../model/changes";
import type { Target } from "../../ui/verdict";

/** IEC 61508: PFDavg in low demand, and PFH in high demand. */
export function silTarget(sil: number, demand: "low" | "high" = "low"): Target {
  const [quantity, power] = demand === "low" ? (["probability", sil] as const) : (["frequency", sil + 4] as const);
  return { quantity, limit: Number(`1e-${power}`), average: true, label: `SIL ${sil}` };
}

/** ISO 26262: the probabilistic metric for random hardware failures. */
const asil = (label: string, limit: number): Target => ({
  quantity: "frequency",
  limit,
  unit: "fit",
  average: true,
  label,
});

const inFlight = (label: string, limit: number): Target => ({ quantity: "per-flight-hour", limit, label });

export const SILS = [1, 2, 3, 4];

export const PRESETS: Record<string, Target> = {
  ...Object.fromEntries(SILS.map((sil) => [`SIL ${sil}, low demand`, silTarget(sil, "low")])),
  ...Object.fromEntries(SILS.map((sil) => [`SIL ${sil}, high demand`, silTarget(sil, "high")])),
  "ASIL B or C: 100 FIT": asil("ASIL B/C", 100),
  "ASIL D: 10 FIT": asil("ASIL D", 10),
  "Major: 1e-5 per flight hour": inFlight("Major", 1e-5),
  "Hazardous: 1e-7 per flight hour": inFlight("Hazardous", 1e-7),
  "Catastrophic: 1e-9 per flight hour": inFlight("Catastrophic", 1e-9),
};

export const presetOf = (target: Target): string | undefined =>
  Object.keys(PRESETS).find((name) => equal(PRESETS[name], target));
