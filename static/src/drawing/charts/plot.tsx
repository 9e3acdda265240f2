import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Axis, formatTicks, makeScale, type Scale } from "./scales";
import "./charts.css";

/** A labelled rule across the plot: upright at `x`, or level at `y`. */
export interface Mark {
  label: string;
  x?: number;
  y?: number;
}

/** A labelled range of y behind the data, such as a SIL. Only what falls within the axis is drawn. */
export interface Band {
  label: string;
  from: number;
  to: number;
}

export interface Area {
  x: Scale;
  y: Scale;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export interface ChartProps {
  title: string;
  x: Axis;
  y: Axis;
  marks?: Mark[];
  bands?: Band[];
  /** "fill" takes the height of the panel that it is in. */
  height?: number | "fill";
}

interface PlotProps extends ChartProps {
  xs: number[];
  ys: number[];
  /** What the picture shows, for those who cannot see it. */
  summary: string;
  /** It holds controls, so a screen reader must be able to enter it. */
  interactive?: boolean;
  children: (area: Area) => ComponentChildren;
}

const CAPTION_AND_MARGINS = 46;

/** Draws at the width on offer, so that text keeps its size. On paper the view box scales it. */
function useRoom() {
  const ref = useRef<HTMLElement>(null);
  const [width, setWidth] = useState(560);
  const [room, setRoom] = useState(0);
  useLayoutEffect(() => {
    const figure = ref.current;
    if (!figure) return;
    const panel = figure.offsetParent;
    const measure = () => {
      if (figure.clientWidth) setWidth(Math.max(240, figure.clientWidth));
      setRoom(panel?.getBoundingClientRect().height ?? 0);
    };
    const observer = new ResizeObserver(measure);
    for (const each of [figure, panel]) if (each) observer.observe(each);
    measure();
    return () => observer.disconnect();
  }, []);
  return { ref, width, room };
}

const [LETTER_WIDTH, LABEL_GAP, LABEL_HEIGHT] = [6.2, 10, 12];

/** Where the upright rules' labels are centred: over their rules, but moved apart and kept within the width. */
function labelCentres(marks: Mark[], scale: Scale, width: number): Map<Mark, number> {
  const labels = marks
    .flatMap((mark) =>
      mark.x === undefined
        ? []
        : { mark, at: scale.at(mark.x), half: (mark.label.length * LETTER_WIDTH + LABEL_GAP) / 2 },
    )
    .sort((a, b) => a.at - b.at);
  let edge = 0;
  for (const label of labels) {
    label.at = Math.max(label.at, edge + label.half);
    edge = label.at + label.half;
  }
  edge = width;
  for (const label of labels.toReversed()) {
    label.at = Math.min(label.at, edge - label.half);
    edge = label.at - label.half;
  }
  return new Map(labels.map(({ mark, at }) => [mark, at]));
}

function Rule({ mark, area, centre }: { mark: Mark; area: Area; centre?: number }) {
  if (mark.x !== undefined) {
    const x = area.x.at(mark.x);
    return (
      <g class="chart-mark">
        <line x1={x} x2={x} y1={area.top - 4} y2={area.bottom} />
        <text x={centre} y={area.top - 9} text-anchor="middle">
          {mark.label}
        </text>
      </g>
    );
  }
  const y = area.y.at(mark.y ?? 0);
  return (
    <g class="chart-mark">
      <line x1={area.left} x2={area.right} y1={y} y2={y} />
      <text x={area.left + 6} y={y < area.top + 16 ? y + 14 : y - 5}>
        {mark.label}
      </text>
    </g>
  );
}

/** Its label stands to the right of the plot, clear of the data. */
function BandShape({ band, area, shaded }: { band: Band; area: Area; shaded: boolean }) {
  const ends = [band.from, band.to].map((value) => Math.min(area.bottom, Math.max(area.top, area.y.at(value))));
  const [top, height] = [Math.min(...ends), Math.max(...ends) - Math.min(...ends)];
  if (height < 1) return null;
  return (
    <g class="chart-band">
      {shaded && <rect x={area.left} y={top} width={area.right - area.left} height={height} />}
      {height >= LABEL_HEIGHT && (
        <text x={area.right + 8} y={top + height / 2} dy="0.32em">
          {band.label}
        </text>
      )}
    </g>
  );
}

/** Axes, grid and rules. The caller draws its own marks in the area. */
export function Plot({
  title,
  summary,
  x,
  y,
  xs,
  ys,
  marks = [],
  bands = [],
  height: wanted = 200,
  interactive,
  children,
}: PlotProps) {
  const { ref, width, room } = useRoom();
  const height = wanted === "fill" ? Math.min(480, Math.max(130, room - CAPTION_AND_MARGINS)) : wanted;
  const headroom = marks.some((mark) => mark.x !== undefined) ? LABEL_HEIGHT : 0;
  const longestBand = Math.max(0, ...bands.map(({ label }) => label.length));
  const [left, right, top, bottom] = [68, width - 22 - longestBand * LETTER_WIDTH, 10 + headroom, height - 38];
  const area: Area = {
    x: makeScale(x, [...xs, ...marks.flatMap((mark) => mark.x ?? [])], left, right, Math.floor((right - left) / 70)),
    y: makeScale(y, [...ys, ...marks.flatMap((mark) => mark.y ?? [])], bottom, top, Math.floor((bottom - top) / 32)),
    left,
    right,
    top,
    bottom,
  };
  const centres = labelCentres(marks, area.x, width);
  const [xLabels, yLabels] = [formatTicks(area.x.ticks), formatTicks(area.y.ticks)];
  return (
    <figure class="chart" ref={ref}>
      <figcaption>{title}</figcaption>
      <svg viewBox={`0 0 ${width} ${height}`} role={interactive ? "group" : "img"} aria-label={`${title}. ${summary}`}>
        {bands.map((band, at) => (
          <BandShape key={band.label} band={band} area={area} shaded={at % 2 === 0} />
        ))}
        <g class="chart-axes">
          {area.y.ticks.map((tick, at) => (
            <g key={tick} transform={`translate(0 ${area.y.at(tick)})`}>
              <line class="chart-grid" x1={left} x2={right} />
              <text x={left - 6} dy="0.32em" text-anchor="end">
                {yLabels[at]}
              </text>
            </g>
          ))}
          {area.x.ticks.map((tick, at) => (
            <g key={tick} transform={`translate(${area.x.at(tick)} ${bottom})`}>
              <line y2={4} />
              <text y={16} text-anchor="middle">
                {xLabels[at]}
              </text>
            </g>
          ))}
          <line x1={left} x2={right} y1={bottom} y2={bottom} />
          <text x={(left + right) / 2} y={height - 4} text-anchor="middle">
            {x.label}
          </text>
          <text transform={`translate(11 ${(top + bottom) / 2}) rotate(-90)`} text-anchor="middle">
            {y.label}
          </text>
        </g>
        {children(area)}
        {marks.map((mark) => (
          <Rule key={mark.label} mark={mark} area={area} centre={centres.get(mark)} />
        ))}
      </svg>
    </figure>
  );
}
