/** The risk matrix with its consequences on it, and the F-N curve. */
import "./risk.css";
import type { Received } from "../../api/types";
import { LineChart } from "../../drawing/charts/line-chart";
import type { RiskMatrix } from "../../model/types";
import { Notice } from "../../ui/feedback";
import { formatExact, formatValue, plural } from "../../ui/format";
import { RATINGS, type Rating } from "./matrix";

type Lopa = Received<"Lopa">;

export const ratingClass = (rating: Rating | undefined): string => `rating rating-${rating}`;

/** So that colour is not the only sign. */
export const RatingLetter = ({ rating }: { rating: Rating }) => (
  <abbr class="rating-letter" title={RATINGS[rating]}>
    {RATINGS[rating][0]}
  </abbr>
);

export function bandText({ likelihoods }: RiskMatrix, at: number): string {
  const [limit, below] = [likelihoods[at]?.up_to, likelihoods[at - 1]?.up_to];
  if (at < likelihoods.length - 1 && limit) return `up to ${formatExact(limit)}/yr`;
  return below ? `above ${formatExact(below)}/yr` : "any frequency";
}

/** With no category, each consequence stands at its worst harm. */
export function MatrixFigure({
  matrix,
  consequences,
  category,
}: {
  matrix: RiskMatrix;
  consequences: Lopa["consequences"];
  category?: string;
}) {
  const marks = consequences.flatMap(({ id, name, harm }) => {
    const own = harm
      .filter((each) => !category || each.category === category)
      .sort((a, b) => b.severity - a.severity)[0];
    return (["before", "after"] as const).flatMap((when) => {
      const cell = own?.[when];
      return own && cell ? { key: `${id} ${when}`, name, when, severity: own.severity, ...cell } : [];
    });
  });
  const rows = [...matrix.likelihoods.entries()].reverse();
  return (
    <figure class="risk-figure stack">
      <table class="risk-matrix" aria-label={`${matrix.name}: ${category ?? "worst harm"}`}>
        <thead>
          <tr>
            <td />
            {matrix.severities.map((name, at) => (
              <th key={at} scope="col">
                <bdi>{name}</bdi>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([row, band]) => (
            <tr key={row}>
              <th scope="row">
                <bdi>{band.name}</bdi>
                <div class="muted">{bandText(matrix, row)}</div>
              </th>
              {band.ratings.map((rating, column) => (
                <td key={column} class={ratingClass(rating)}>
                  <RatingLetter rating={rating} />
                  {marks
                    .filter(({ likelihood, severity }) => likelihood === row + 1 && severity === column + 1)
                    .map(({ key, name, when, judged }) => (
                      <div key={key} class={`risk-mark ${when}`}>
                        <bdi>{name}</bdi>
                        <small>
                          {" "}
                          {when}
                          {judged && ", judged"}
                        </small>
                      </div>
                    ))}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <figcaption class="row wrap muted">
        {Object.entries(RATINGS).map(([rating, label]) => (
          <span key={rating} class={`risk-key ${ratingClass(rating as Rating)}`}>
            {label[0]}: {label}
          </span>
        ))}
        Before and after barriers.
      </figcaption>
    </figure>
  );
}

export function FnCurve({ lopa: { fn_curve: curve, criterion } }: { lopa: Lopa }) {
  const points = curve
    .filter(({ frequency }) => frequency > 0)
    .map(({ fatalities, frequency }) => ({ x: fatalities, y: frequency }));
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last) return null;
  const ends = [Math.min(1, first.x), Math.max(10, last.x)];
  const guides = criterion && {
    label: `Criterion ${formatExact(criterion.constant)} / N${criterion.slope === 1 ? "" : `^${criterion.slope}`}`,
    points: ends.map((x) => ({ x, y: criterion.constant / x ** criterion.slope })),
  };
  const missed = curve.filter(({ met }) => met === false).map(({ fatalities }) => fatalities);
  return (
    <>
      <LineChart
        steps
        title="F-N curve"
        x={{ label: "Fatalities, N", log: true }}
        y={{ label: "Frequency of N or more, per year", log: true }}
        points={first.x > 1 ? [{ ...first, x: 1 }, ...points] : points}
        guides={guides ? [guides] : undefined}
        height={280}
        describe={({ x, y }) => `${plural(x, "fatality", "fatalities")} or more: ${formatValue(y)}/yr`}
      />
      {criterion && (
        <Notice tone={missed.length ? "danger" : "success"}>
          {missed.length
            ? `The curve is above the criterion at N = ${missed.join(", ")}.`
            : "The curve meets the criterion."}
        </Notice>
      )}
    </>
  );
}
