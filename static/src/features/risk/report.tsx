import type { Model } from "../../model/types";
import { Notice } from "../../ui/feedback";
import type { ReportFeature } from "../../workbench/report/feature";
import type { Source } from "../../workbench/report/source";
import { reportedLopa } from "../bow-tie";
import { FnCurve, MatrixFigure } from "./figures";
import { matrixOf } from "./matrix";

const isRated = (model: Model) => Object.values(model.end_states).some(({ harm, fatalities }) => harm || fatalities);

function RiskSheet({ source: { model } }: { source: Source }) {
  const [lopa, matrix] = [reportedLopa.value, matrixOf(model)];
  if (!lopa) return <Notice tone="warning">The frequencies of the consequences are not known.</Notice>;
  const rated = new Set(lopa.consequences.flatMap(({ harm }) => harm.map(({ category }) => category)));
  return (
    <>
      {[...rated].map((category) => (
        <section key={category} class="risk-printed">
          <h3>
            <bdi>{category}</bdi>
          </h3>
          <MatrixFigure {...{ matrix, category }} consequences={lopa.consequences} />
        </section>
      ))}
      <FnCurve lopa={lopa} />
    </>
  );
}

export const riskReport: ReportFeature = {
  order: 45,
  sheets: [{ title: "Risk", anchor: "risk", Component: RiskSheet, shown: isRated }],
};
