import { formatMeasured, notationOf } from "../../ui/format";
import { extent } from "./scales";
import "./charts.css";

export interface Bar {
  label: string;
  value: number;
  measure?: string;
  /** Shown in place of the formatted value. */
  text?: string;
  note?: string;
}

interface BarChartProps {
  title: string;
  bars: Bar[];
  log?: boolean;
  selected?: string | null;
  onSelect?: (bar: Bar) => void;
}

/** A bar that fills `share` of its track. It is drawn, not a background, so that it prints. */
export function ShareBar({ share }: { share: number }) {
  const percent = share > 0 ? Math.min(100, Math.max(1, share * 100)) : 0;
  return (
    <svg class="share-bar" aria-hidden="true">
      <rect width={`${percent}%`} height="100%" rx={2} />
    </svg>
  );
}

/** Logarithmic bars start a decade below the least value, so that it still shows. */
function shares(values: number[], log: boolean): number[] {
  const [least, most] = extent(values.filter((value) => value > 0 && Number.isFinite(value)));
  const floor = Math.log10(least) - 1;
  return values.map((value) => {
    if (!(value > 0) || value === Infinity) return value > 0 ? 1 : 0;
    return log ? (Math.log10(value) - floor) / (Math.log10(most) - floor) : value / most;
  });
}

/** Level bars. Labels and figures are ordinary text, so they can be long, read aloud and copied. */
export function BarChart({ title, bars, log = false, selected, onSelect }: BarChartProps) {
  const values = bars.map((bar) => bar.value);
  const [lengths, notation] = [shares(values, log), notationOf(values)];
  return (
    <figure class="chart">
      <figcaption>
        {title}
        {log && <span class="chart-scale"> (logarithmic)</span>}
      </figcaption>
      <ul class="bar-chart">
        {bars.map((bar, index) => {
          const cells = (
            <>
              <bdi class="bar-label" title={bar.note ? `${bar.label}: ${bar.note}` : bar.label}>
                {bar.label}
                {bar.note && <span class="bar-note muted"> {bar.note}</span>}
              </bdi>
              <ShareBar share={lengths[index] ?? 0} />
              <span class="bar-value">{bar.text ?? formatMeasured(bar, notation)}</span>
            </>
          );
          return (
            <li key={bar.label}>
              {onSelect ? (
                <button type="button" aria-pressed={bar.label === selected} onClick={() => onSelect(bar)}>
                  {cells}
                </button>
              ) : (
                cells
              )}
            </li>
          );
        })}
      </ul>
    </figure>
  );
}
