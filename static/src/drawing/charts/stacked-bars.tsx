import { formatMeasured, notationOf } from "../../ui/format";
import "./charts.css";

interface StackedBarsProps {
  title: string;
  /** The names of the parts. Past six the colours repeat, so gather the small ones into one. */
  parts: string[];
  /** Each has one value for each part. A bar is as long as their sum, so stack only what truly adds. */
  bars: { label: string; values: number[]; measure?: string }[];
}

const COLOURS = 6;
/** A part that is narrower than this percentage of the longest bar has no room for its number. */
const NUMBERED_FROM = 4;

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const colourOf = (part: number) => `var(--series-${(part % COLOURS) + 1})`;

/** Level bars of several parts. The parts are numbered, so that colour is not the only sign. */
export function StackedBars({ title, parts, bars }: StackedBarsProps) {
  const totals = bars.map(({ values }) => sum(values));
  const [longest, notation] = [Math.max(...totals) || 1, notationOf(totals)];
  const percent = (value: number) => (100 * value) / longest;
  return (
    <figure class="chart">
      <figcaption>{title}</figcaption>
      <ul class="bar-chart">
        {bars.map(({ label, values, measure }) => {
          const texts = values.map((value, part) => `${parts[part]}: ${formatMeasured({ value, measure })}`);
          return (
            <li key={label}>
              <bdi class="bar-label" title={label}>
                {label}
              </bdi>
              <svg class="stacked-bar" role="img" aria-label={texts.join("; ")}>
                {values.map((value, part) => {
                  const [from, width] = [percent(sum(values.slice(0, part))), percent(value)];
                  return (
                    <g key={parts[part]}>
                      <title>{texts[part]}</title>
                      <rect x={`${from}%`} width={`${width}%`} height="100%" fill={colourOf(part)} />
                      {width >= NUMBERED_FROM && (
                        <text x={`${from + width / 2}%`} y={12}>
                          {part + 1}
                        </text>
                      )}
                    </g>
                  );
                })}
              </svg>
              <span class="bar-value">{formatMeasured({ value: sum(values), measure }, notation)}</span>
            </li>
          );
        })}
      </ul>
      <p class="chart-legend row wrap">
        {parts.map((name, part) => (
          <span key={name} class="row">
            <svg class="stacked-bar" role="img" aria-label={`${part + 1}`}>
              <rect width="100%" height="100%" rx={3} fill={colourOf(part)} />
              <text x="50%" y={12}>
                {part + 1}
              </text>
            </svg>
            <bdi>{name}</bdi>
          </span>
        ))}
      </p>
    </figure>
  );
}
