/** A safety function's result, from the result alone. */
import "./safety-function.css";
import type { ComponentChildren } from "preact";
import { ShareBar } from "../../drawing/charts/bar-chart";
import { LineChart } from "../../drawing/charts/line-chart";
import { Badge, EmptyState } from "../../ui/feedback";
import { formatPercent, formatValue, HOURS_PER_YEAR, tidy } from "../../ui/format";
import { Frequency, whenOf } from "../../ui/meaning";
import { ColumnNotation, Value } from "../../ui/value";
import { Facts } from "../../workbench/results/facts";
import { VerdictBadge } from "../../workbench/results/over-time";
import { type Column, ResultTable } from "../../workbench/results/result-table";
import { Headline, MethodBadge } from "../../workbench/results/solution-summary";
import type { EventLinks, Results } from "../../workbench/results/types";

type Result = Results["safety-function"];
type Subsystem = Result["subsystems"][number];

export const silText = (sil: number): string => (sil ? `SIL ${sil}` : "No SIL");

export function IntegritySummary({ result, describe }: { result: Result } & Pick<EventLinks, "describe">) {
  const { demand, sil, pfd_avg: pfd, pfh, verdict } = result;
  const [pfdFigure, pfhFigure] = [<Value key="pfd" value={pfd} />, <Frequency key="pfh" perHour={pfh} />];
  const formula = demand === "low" ? result.formula_pfd : result.formula_pfh;
  const reduction = result.risk_reduction;
  return (
    <div class="solution-summary">
      <ColumnNotation.Provider value="scientific">
        <Headline label={result.top} note={describe?.(result.top)}>
          <strong>{demand === "low" ? pfdFigure : pfhFigure}</strong>
          {sil !== null && (
            <Badge tone="accent" title={`In ${demand} demand, by random hardware failures alone`}>
              {silText(sil)}
            </Badge>
          )}
          <MethodBadge method={result.method} />
        </Headline>
        <p class="meaning muted">
          {demand === "low" ? "PFDavg" : "PFH"} {whenOf(result)}. The SIL is by random failures alone.
        </p>
        {verdict && (
          <p>
            <VerdictBadge verdict={verdict} />
          </p>
        )}
        <Facts
          facts={[
            [
              "Risk reduction",
              <ColumnNotation.Provider key="rrf" value="own">
                <Value value={reduction} />
              </ColumnNotation.Provider>,
            ],
            demand === "low" ? ["PFH", pfhFigure] : ["PFDavg", pfdFigure],
            formula !== null && [
              `${demand === "low" ? "PFDavg" : "PFH"} by Annex B`,
              demand === "low" ? (
                <Value key="formula" value={formula} />
              ) : (
                <Frequency key="formula" perHour={formula} />
              ),
            ],
            result.peak !== null && ["Peak PFD", <Value key="peak" value={result.peak} />],
            result.fault_tolerance !== null && ["Fault tolerance", result.fault_tolerance],
          ]}
        />
      </ColumnNotation.Provider>
    </div>
  );
}

function Share({ share }: { share: number | null }) {
  if (share === null) return <span>–</span>;
  return (
    <span class="share">
      <ShareBar share={share} />
      <span class="number">{formatPercent(Math.min(1, tidy(share)))}</span>
    </span>
  );
}

const scientific = (figure: ComponentChildren) => (
  <ColumnNotation.Provider value="scientific">{figure}</ColumnNotation.Provider>
);

const ANNEX_B = "By the formula of IEC 61508-6 Annex B, which is linearised and so a little higher";

export function SubsystemTable({ result }: { result: Result }) {
  const low = result.demand === "low";
  const columns: Column<Subsystem>[] = [
    { label: "Subsystem", wide: true, cell: (row) => <bdi>{row.name}</bdi> },
    { label: "Vote", cell: (row) => row.vote ?? "–" },
    {
      label: "HFT",
      title: "Hardware fault tolerance: how many failures it always survives, common causes aside",
      number: true,
      cell: (row) => row.fault_tolerance ?? "–",
    },
    { label: "PFDavg", number: true, cell: (row) => scientific(<Value value={row.pfd_avg} />) },
    {
      label: "Annex B PFD",
      title: ANNEX_B,
      number: true,
      cell: (row) => scientific(<Value value={row.formula_pfd} />),
    },
    { label: "PFH", number: true, cell: (row) => <Frequency perHour={row.pfh} /> },
    { label: "Annex B PFH", title: ANNEX_B, number: true, cell: (row) => <Frequency perHour={row.formula_pfh} /> },
    {
      label: low ? "Share of PFD" : "Share of PFH",
      title: "Its part of the sum over the subsystems",
      cell: (row) => <Share share={low ? row.pfd_share : row.pfh_share} />,
    },
  ];
  return <ResultTable noun="subsystems" rows={result.subsystems} columns={columns} />;
}

const BANDS = [4, 3, 2, 1, 0].map((sil) => ({
  label: silText(sil),
  from: sil === 4 ? 0 : 10 ** -(sil + 1),
  to: 10 ** -sil,
}));

/** The PFD falls to nothing at each test, so the axis stops this far below the average. */
const FLOOR_BELOW_AVERAGE = 30;

export function Sawtooth({ result, height }: { result: Result; height?: "fill" }) {
  if (!result.times.length) return <EmptyState title="This function is too large to chart over time" />;
  const [unit, hours] = (result.period ?? 0) >= 2 * HOURS_PER_YEAR ? ["years", HOURS_PER_YEAR] : ["days", 24];
  return (
    <div class="sawtooth">
      <LineChart
        title={`PFD of ${result.top} over time`}
        height={height}
        x={{ label: unit === "years" ? "Years" : "Days", tight: true }}
        y={{ label: "PFD", log: true, floor: result.pfd_avg / FLOOR_BELOW_AVERAGE }}
        bands={BANDS}
        points={result.times.map((time, at) => ({ x: time / hours, y: result.values[at] ?? 0 }))}
        marks={[{ y: result.pfd_avg, label: `PFDavg ${formatValue(result.pfd_avg, "scientific")}` }]}
        describe={({ x, y }) => `${formatValue(y, "scientific")} after ${formatValue(x)} ${unit}`}
      />
      <div>
        <ResultTable
          noun="time in each band"
          rows={result.bands.filter(({ share }) => share > 0).toSorted((a, b) => a.sil - b.sil)}
          columns={[
            { label: "Band", wide: true, cell: (band) => silText(band.sil) },
            { label: "Time in it", number: true, cell: (band) => formatPercent(Math.min(1, tidy(band.share))) },
          ]}
        />
      </div>
    </div>
  );
}
