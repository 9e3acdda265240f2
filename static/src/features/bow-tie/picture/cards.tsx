/** The boxes of a bow-tie, the posts of its barriers, and its top event. */
import { TextLines } from "../../../drawing/canvas/text-lines";
import { eventTreeOf } from "../../../model/event-tree-paths";
import { descendants } from "../../../model/graph";
import { formatValue, type Notation, notationOf } from "../../../ui/format";
import { figureText } from "../../event-tree";
import { facetValue, passes } from "../facets";
import { type Card, contentHeight, lineHeight, NOTE_FONT, POST, SMALL_LINE } from "./layout";
import { barrierFigure, gapText, type Scene, subjectFigure } from "./scene";

const FIGURE_FONT = { size: 12, weight: 600 };

const TONES = {
  hazard: ["var(--surface)", "var(--text)"],
  top: ["var(--danger-soft)", "var(--danger)"],
  threat: ["var(--accent-soft)", "var(--accent)"],
  consequence: ["var(--danger-soft)", "var(--danger)"],
  barrier: ["var(--surface)", "var(--border-strong)"],
  factor: ["var(--warning-soft)", "var(--barrier-amber)"],
  control: ["var(--surface)", "var(--border-strong)"],
} as const;

/** The top event and the consequences share a notation, so that they can be compared by eye. */
function notationIn({ id, live }: Scene): Notation {
  return notationOf([
    live?.centre?.value,
    ...(live?.sequences ?? []).map((row) => (row.event_tree === id ? row.value : null)),
  ]);
}

/** The lines under a card's name, each with its colour. */
export function figuresOf(scene: Scene, { kind, id, line, figures }: Card): [text: string, colour?: string][] {
  if (!figures) return [];
  if (kind === "top")
    return [
      [figureText(scene.values?.centre, eventTreeOf(scene.model, id).consequences ? notationIn(scene) : undefined)],
    ];
  if (kind === "barrier") {
    const figure = barrierFigure(scene.model, scene, id);
    const isPlain = figure?.measure === "probability" && !scene.model.barriers[id]?.modifier;
    return [[isPlain ? `PFD ${formatValue(figure.value)}` : figureText(figure)]];
  }
  const own = figureText(line && subjectFigure(scene, line), kind === "consequence" ? notationIn(scene) : undefined);
  const judged = figures > 1 ? scene.judged?.find((row) => row.id === id) : undefined;
  return judged ? [[own], [gapText(judged), judged.required_pfd ? "var(--danger)" : "var(--success)"]] : [[own]];
}

/** Whether it holds one of the events of the chosen cut set, or is the chosen outcome. */
function isLit({ model, litEvents, litOutcome }: Scene, { kind, id, label }: Card): boolean {
  if (kind === "consequence") return litOutcome?.name === label;
  const logic = kind === "barrier" ? model.barriers[id]?.gate : kind === "threat" ? id : undefined;
  return !!logic && !!litEvents?.size && [...descendants(model, [logic])].some((each) => litEvents.has(each));
}

function Words({ scene, card, shift = 0 }: { scene: Scene; card: Card; shift?: number }) {
  const { rect, font, text, notes } = card;
  const x = rect.x + rect.width / 2;
  const top = rect.y + (rect.height - contentHeight(card)) / 2 + shift;
  const under = top + Math.max(1, text.length) * lineHeight(font);
  const small = { x, lineHeight: SMALL_LINE };
  return (
    <>
      <TextLines lines={text} x={x} y={top} font={font} lineHeight={lineHeight(font)} />
      <TextLines {...small} lines={notes} y={under} font={NOTE_FONT} fill="var(--text-muted)" />
      {figuresOf(scene, card).map(([figure, colour], at) => (
        <TextLines
          {...small}
          lines={[figure]}
          y={under + 2 + (notes.length + at) * SMALL_LINE}
          font={FIGURE_FONT}
          fill={colour}
        />
      ))}
    </>
  );
}

/** A barrier is a post across its line. A modifier stops nothing, so it is a hollow diamond. */
function Post({ card: { rect }, colour, modifier }: { card: Card; colour: string; modifier?: boolean }) {
  const [x, y] = [rect.x + rect.width / 2, rect.y - 3 - POST];
  return (
    <>
      <path d={`M${x} ${y}V${rect.y}`} stroke="var(--border-strong)" />
      {modifier ? (
        <path d={`M${x} ${y - 9}l9 9l-9 9l-9 -9Z`} fill="var(--surface)" stroke="var(--line)" stroke-width={1.6} />
      ) : (
        <rect x={x - 6} y={y - POST} width={12} height={2 * POST} rx={2.5} fill={colour} />
      )}
    </>
  );
}

function Stripes({ card: { rect } }: { card: Card }) {
  const stripes = Array.from({ length: 9 }, (_, at) => `M${rect.x + 3 + at * 15.5} ${rect.y + 10}l7 -9h7l-7 9Z`);
  return (
    <>
      <rect x={rect.x + 1} y={rect.y + 1} width={rect.width - 2} height={9} fill="#f5c518" />
      <path d={stripes.join("")} fill="#1b1e28" />
    </>
  );
}

export function CardShape({ scene, card, colours }: { scene: Scene; card: Card; colours?: Map<string, string> }) {
  const { kind, rect, id } = card;
  const barrier = kind === "barrier" || kind === "control" ? scene.model.barriers[id] : undefined;
  const colour = barrier && !barrier.modifier && scene.colourBy && colours?.get(facetValue(barrier, scene.colourBy));
  const lit = isLit(scene, card);
  const [fill, edge] = TONES[kind];
  const outline = {
    fill: colour ? `color-mix(in srgb, ${colour} 13%, var(--surface))` : fill,
    stroke: lit ? "var(--danger)" : colour || edge,
    "stroke-width": lit ? 3 : kind === "top" ? 2 : 1.2,
  };
  const isBlank = kind === "hazard" && !eventTreeOf(scene.model, id).hazard;
  return (
    <g opacity={barrier && !passes(barrier, scene.filter) ? 0.25 : undefined} data-lit={lit ? "card" : undefined}>
      {kind === "barrier" && <Post card={card} colour={colour || "var(--line)"} modifier={barrier?.modifier} />}
      {kind === "factor" && <path d={`M${rect.x + rect.width / 2} ${rect.y}v-6`} stroke={edge} stroke-width={2} />}
      {kind === "top" ? (
        <circle r={rect.width / 2} {...outline} />
      ) : (
        <rect
          {...rect}
          rx={kind === "hazard" ? 2 : 6}
          {...outline}
          stroke-dasharray={barrier?.modifier ? "4 3" : undefined}
        />
      )}
      {kind === "control" && (
        <rect
          x={rect.x - 8}
          y={rect.y + rect.height / 2 - 8}
          width={6}
          height={16}
          rx={1.5}
          fill={colour || "var(--line)"}
        />
      )}
      {kind === "hazard" && <Stripes card={card} />}
      {isBlank && (
        <TextLines lines={["Name the hazard"]} x={0} y={rect.y + 19} font={{ size: 13 }} fill="var(--text-muted)" />
      )}
      <Words scene={scene} card={card} shift={kind === "hazard" ? 5 : 0} />
    </g>
  );
}
