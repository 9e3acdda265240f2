/** The risk matrix in use, and its edits. A model starts with a common five by five, and keeps it once it is used. */
import type { Draft } from "../../model/draft";
import type { Model, RiskMatrix } from "../../model/types";

export type Band = RiskMatrix["likelihoods"][number];
export type Rating = Band["ratings"][number];

export const RATINGS: Record<Rating, string> = {
  acceptable: "Acceptable",
  tolerable: "Tolerable if ALARP",
  intolerable: "Intolerable",
};

const BANDS: [string, number | undefined][] = [
  ["Remote", 1e-5],
  ["Rare", 1e-4],
  ["Unlikely", 1e-3],
  ["Possible", 1e-2],
  ["Likely", undefined],
];
const SEVERITIES = ["Slight", "Minor", "Serious", "Major", "Catastrophic"];

const ratingAt = (steps: number): Rating => (steps < 4 ? "acceptable" : steps < 6 ? "tolerable" : "intolerable");

const STARTER: RiskMatrix = {
  name: "Risk matrix",
  categories: ["People", "Environment", "Assets"].map((name) => ({ id: name.toLowerCase(), name })),
  severities: SEVERITIES,
  likelihoods: BANDS.map(([name, up_to], row) => ({
    name,
    up_to,
    ratings: SEVERITIES.map((_, column) => ratingAt(row + column)),
  })),
};

export const matrixOf = (model: Model): RiskMatrix => Object.values(model.risk_matrices)[0] ?? STARTER;

/** The starter always has the same id, so that two people who first use it at once have one matrix. */
export function changeMatrix(draft: Draft, fields: Partial<RiskMatrix> = {}): void {
  const [id = "matrix"] = Object.keys(draft.base.risk_matrices);
  draft.put("risk_matrices", id, { ...matrixOf(draft.base), ...fields });
}

export function setHarm(draft: Draft, state: string, category: string, severity: number | null): void {
  const { [category]: _, ...others } = draft.get("end_states", state)?.harm ?? {};
  draft.patch("end_states", state, { harm: severity ? { ...others, [category]: severity } : others });
}

/** One band more, or one fewer, at the likely end. */
export function resizedLikelihoods({ likelihoods }: RiskMatrix, more: boolean): Band[] {
  const kept = more ? likelihoods : likelihoods.slice(0, -1);
  const last = kept.at(-1) as Band;
  if (!more) return kept.with(-1, { ...last, up_to: null });
  const limit = Number((10 * (kept.at(-2)?.up_to ?? 1e-4)).toPrecision(12));
  return [
    ...kept.with(-1, { ...last, up_to: limit }),
    { name: `Likelihood ${kept.length + 1}`, ratings: last.ratings },
  ];
}

/** One severity more, or one fewer, at the worst end. */
export function resizedSeverities({ severities, likelihoods }: RiskMatrix, more: boolean): Partial<RiskMatrix> {
  const resized = <T>(items: T[], added: T) => (more ? [...items, added] : items.slice(0, -1));
  return {
    severities: resized(severities, `Severity ${severities.length + 1}`),
    likelihoods: likelihoods.map((band) => ({
      ...band,
      ratings: resized(band.ratings, band.ratings.at(-1) as Rating),
    })),
  };
}
