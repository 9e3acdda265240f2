/** A bow-tie's barriers, and the events by which they fail. */
import { printable, wrapText } from "../../../drawing/canvas/text";
import { TextLines } from "../../../drawing/canvas/text-lines";
import type { Rect } from "../../../drawing/canvas/viewport";
import { barrierTops } from "../../../model/event-tree-paths";
import { descendants } from "../../../model/graph";
import { caption } from "../../../model/names";
import type { Barrier, EventTree } from "../../../model/types";
import { answersTo, type Layout } from "../layout";
import { failuresOf, trips } from "../lighting";
import { barrierSource, stateText } from "../wording";
import { type CardFace, type LitPaths, litUnder, NOTE_FONT, type Scene } from "./card";

/** Under each barrier of a summary. */
const MAX_EVENTS = 4;
const EVENT_LINE = 14;

export interface BarrierEvents {
  shown: string[];
  more: number;
  /** The events that are also under the centre or another barrier. */
  shared: Set<string>;
}

/** For each barrier, the events to list. A summary has a few: the lit ones, then the shared ones, then the nearest its top. */
export function barrierEvents({ model, litEvents, detail }: Scene, tree: EventTree): BarrierEvents[] {
  const eventsUnder = (tops: string[]) =>
    [...descendants(model, tops)].filter((id) => model.events[id] && model.events[id].type !== "house");
  const layers = (tree.barriers ?? []).map(({ id }) => eventsUnder(barrierTops(tree, id)));
  const seen = new Set(eventsUnder([tree.initiator?.centre ?? ""]));
  const shared = new Set<string>();
  for (const id of layers.flat()) (seen.has(id) ? shared : seen).add(id);
  const rank = (id: string) => 2 * Number(litEvents?.has(id) ?? false) + Number(shared.has(id));
  return layers.map((events) => {
    const count = detail === "summary" && events.length > MAX_EVENTS ? MAX_EVENTS - 1 : events.length;
    const lit = events.filter((id) => litEvents?.has(id)).length;
    const chosen = new Set(events.toSorted((a, b) => rank(b) - rank(a)).slice(0, Math.max(count, lit)));
    return { shown: events.filter((id) => chosen.has(id)), more: events.length - chosen.size, shared };
  });
}

/** The chips of a list, one below the other from 0. */
export function stackEvents({ model }: Scene, { shown, more }: BarrierEvents, width: number) {
  let bottom = 0;
  const chips = shown.map((id) => {
    const event = model.events[id] ?? { name: "" };
    const label = event.description || event.name;
    const lines = wrapText(label, width - 26, NOTE_FONT);
    const chip = { id, event, lines, top: bottom, height: Math.max(1, lines.length) * EVENT_LINE + 6 };
    bottom += chip.height + 3;
    return chip;
  });
  return { chips, bottom, height: bottom + (more ? EVENT_LINE + 3 : 0) };
}

export function EventList({
  scene,
  events,
  rect: { x, y, width },
}: {
  scene: Scene;
  events: BarrierEvents;
  rect: Rect;
}) {
  const { chips, bottom } = stackEvents(scene, events, width);
  const text = { x: x + 20, lineHeight: EVENT_LINE, font: NOTE_FONT, align: "left" } as const;
  return (
    <>
      {chips.map(({ id, event, lines, top, height }) => {
        const [lit, shared] = [scene.litEvents?.has(id), events.shared.has(id)];
        const tone = lit ? "danger" : shared ? "warning" : undefined;
        const stroke = tone ? `var(--${tone})` : "var(--border-strong)";
        const fill = `var(--${tone ? `${tone}-soft` : "surface"})`;
        return (
          <g key={id} data-lit={lit ? "event" : undefined} {...scene.control?.({ kind: "element", id })}>
            <title>{printable(caption(event)) + (shared ? "\nShared with another layer" : "")}</title>
            <rect {...{ x, width, height, fill, stroke }} y={y + top} rx={10} stroke-width={lit ? 2 : 1} />
            {shared ? (
              <SharedMark x={x + 11} y={y + top + 10} fill={stroke} />
            ) : (
              <circle cx={x + 11} cy={y + top + 10} r={3} fill={stroke} />
            )}
            <TextLines {...text} lines={lines} y={y + top + 3} />
          </g>
        );
      })}
      {events.more > 0 && (
        <TextLines {...text} lines={[`and ${events.more} more`]} y={y + bottom} fill="var(--text-muted)" />
      )}
    </>
  );
}

export const SharedMark = ({ x, y, fill }: { x: number; y: number; fill: string }) => (
  <path d={`M${x} ${y - 5}l5 9h-10Z`} fill={fill} />
);

const fullTitle = ({ name, description }: Barrier): string =>
  description && description !== name ? `${name}: ${description}` : name;

interface FaceOptions {
  scene: Scene;
  tree: EventTree;
  layout: Layout;
  barrier: Barrier;
  /** Given where the paths and events are not drawn, so that the card says what the lit ones would. */
  litPaths?: LitPaths;
}

/** What a barrier's card says, and how it is coloured. */
export function barrierFace({ scene, tree, layout, barrier, litPaths }: FaceOptions): CardFace {
  const source = barrierSource(scene.model, barrier, answersTo(layout, barrier), scene.values);
  const events = litUnder(scene, barrierTops(tree, barrier.id));
  const litAnswers = layout.stretches.filter((stretch) => stretch.barrier === barrier && litPaths?.has(stretch));
  const states = [...new Set(litAnswers.map(({ branch }) => stateText(branch)))];
  const said = litPaths ? [states.join(" or "), events.join(", ")].filter(Boolean).join(": ") : "";
  const failures = failuresOf(tree, barrier.id);
  const touched = events.length > 0 || failures.some((top) => scene.litEvents?.has(top));
  const failed = touched && trips(scene.model, failures, scene.litEvents);
  const lit = touched || states.length > 0;
  const calm = lit || !litPaths ? "accent" : undefined;
  return {
    title: litPaths ? fullTitle(barrier) : barrier.name,
    note: said || (source.value ? "Fails" : source.link),
    figure: said ? "" : source.value,
    tone: failed || states.includes("fails") ? "danger" : source.unfinished ? "warning" : calm,
    lit,
    control: scene.control?.({ kind: "barrier", id: barrier.id }),
  };
}
