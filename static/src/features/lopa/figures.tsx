/** A LOPA's figures. They take a result, so the sheet, the tab and the report all use them. */
import "./lopa.css";
import type { Received } from "../../api/types";
import { Badge, Notice } from "../../ui/feedback";
import { firstFew, formatValue } from "../../ui/format";
import { Meaning, type TimeBasis } from "../../ui/meaning";
import { Value } from "../../ui/value";
import { isEstimate } from "../../workbench/results/estimate";
import { gapText } from "../bow-tie";

export type Consequence = Received<"Consequence">;
export type Scenario = Received<"Scenario">;

export function GapBadge({ gap }: { gap: Consequence | Scenario | undefined }) {
  const text = gap && gapText(gap);
  return text ? <Badge tone={gap.required_pfd ? "danger" : "success"}>{text}</Badge> : null;
}

const isTooLow = ({ value, product }: Consequence | Scenario) =>
  value !== null && product !== null && value > product * (1 + 1e-6);

/** A consequence's frequency, and what it would take to make it tolerable. */
export function GapSummary({ row, time }: { row: Consequence; time?: TimeBasis }) {
  const { value, measure, product, rrf, required_pfd: pfd } = row;
  const figures: [string, number | null, string?][] = [["Plain product", product, measure]];
  if (pfd !== null) figures.push(["Risk reduction needed", rrf], ["Required PFD", pfd]);
  return (
    <div class="lopa-gap row wrap">
      <div>
        <strong>
          {isEstimate(row) && "≈ "}
          <Value {...{ value, measure }} />
        </strong>
        {value !== null && <span class="muted">{isEstimate(row) ? " estimated" : " exact"}</span>}
        {row.interval && <p class="muted">95%: {row.interval.map((end) => formatValue(end)).join(" to ")}</p>}
        <Meaning {...{ measure, time }} />
      </div>
      {figures.map(([label, figure, unit]) => (
        <div key={label}>
          <Value value={figure} measure={unit} />
          <p class="muted">{label}</p>
        </div>
      ))}
      <GapBadge gap={row} />
    </div>
  );
}

export function Cautions({ row }: { row: Consequence }) {
  const named = (read: (scenario: Scenario) => string[]) =>
    firstFew([...new Set(row.scenarios.filter(isTooLow).flatMap(read))]);
  const [shared, tested] = [named((each) => each.shared_events), named((each) => each.tested_together)];
  return (
    <>
      {isTooLow(row) && (
        <Notice tone="warning">
          The plain product is too low
          {row.product ? `, by a factor of ${formatValue((row.value ?? 0) / row.product)}` : ""}.
          {shared && ` Layers share: ${shared}.`}
          {tested && ` These have common test dates, or age together: ${tested}.`}
        </Notice>
      )}
      {row.redesign && (
        <Notice tone="danger">This needs more risk reduction than SIL 4 gives. Redesign the process.</Notice>
      )}
      {row.measure !== "frequency" && (
        <Notice tone="warning">
          This is a probability, so it cannot be held against a frequency. Give its threats frequencies, or take its top
          event as one.
        </Notice>
      )}
    </>
  );
}

export function Headings({ extra }: { extra?: boolean }) {
  return (
    <thead>
      <tr>
        <th>Cause</th>
        <th>Frequency</th>
        <th>Protection layers, with PFD</th>
        <th>Modifiers</th>
        <th class="number">Product</th>
        <th class="number">As one formula</th>
        <th>This cause alone</th>
        {extra && (
          <th>
            <span class="visually-hidden">Remove</span>
          </th>
        )}
      </tr>
    </thead>
  );
}

export function ResultCells({ scenario, measure }: { scenario: Scenario | undefined; measure?: string }) {
  return (
    <>
      <td class="number">
        <Value value={scenario?.product} measure={measure} />
      </td>
      <td class="number">
        <Value value={scenario?.value} measure={measure} />
      </td>
      <td>
        <GapBadge gap={scenario} />
      </td>
    </>
  );
}

export function LayerFigures({ layers }: { layers: Scenario["layers"] }) {
  return layers.map(({ name, value }) => (
    <div key={name} class="lopa-layer row">
      <bdi class="grow">{name} </bdi>
      <Value value={value} />
    </div>
  ));
}

/** The whole sheet, to read. */
export function LopaTables({ consequences }: { consequences: Consequence[] }) {
  return consequences.map((row) => (
    <section key={row.id} class="lopa-consequence stack">
      <h3>
        <bdi>{row.name}</bdi>
        <span class="muted">
          {row.tolerable ? `, tolerable up to ${formatValue(row.tolerable)}/yr` : ", with no tolerable frequency"}
        </span>
      </h3>
      <GapSummary row={row} />
      <Cautions row={row} />
      <table class="table lopa-table" aria-label={`Scenarios of ${row.name}`}>
        <Headings />
        <tbody>
          {row.scenarios.map((scenario) => (
            <tr key={`${scenario.bow_tie_id} ${scenario.line}`}>
              <td>
                <bdi>{scenario.cause}</bdi>
              </td>
              <td>
                <Value value={scenario.frequency} measure={row.measure} />
              </td>
              <td>
                <LayerFigures layers={scenario.layers.filter(({ kind }) => kind === "ipl")} />
              </td>
              <td>
                <LayerFigures layers={scenario.layers.filter(({ kind }) => kind !== "ipl")} />
              </td>
              <ResultCells scenario={scenario} measure={row.measure} />
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  ));
}
