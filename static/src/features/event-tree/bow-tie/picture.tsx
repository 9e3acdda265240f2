/** A bow-tie in one picture: causes, the centre event, barriers and outcomes. Nothing here needs the editor's store. */
import type { ComponentProps, VNode } from "preact";
import { Picture } from "../../../drawing/canvas/picture";
import { fitText, fontVersion, printable, wrapText } from "../../../drawing/canvas/text";
import { TextLines } from "../../../drawing/canvas/text-lines";
import type { Rect } from "../../../drawing/canvas/viewport";
import { eventTreeOf } from "../../../model/event-tree-paths";
import type { EventTree } from "../../../model/types";
import { isValuedAlone } from "../values";
import { initiatorSource } from "../wording";
import { litUnder, NOTE_FONT, type Scene, TITLE_FONT } from "./card";
import { CausesWing, layOutCauses } from "./causes";
import { consequences } from "./consequences";

const RADIUS = 72;
const CENTRE_FONT = { size: 14, weight: 600 };
const CAPTION_FONT = { size: 11, weight: 600 };
const MARGIN = 14;

function Centre({ scene, tree }: { scene: Scene; tree: EventTree }) {
  const { name, description, centre } = { centre: null, ...(tree.initiator ?? tree) };
  const { link, value } = initiatorSource(scene.model, tree, scene.values);
  const lines = wrapText(name, 112, CENTRE_FONT, 3);
  const top = -(lines.length * 17 + 22) / 2;
  const lit = litUnder(scene, [centre ?? ""]).length > 0;
  return (
    <g {...scene.control?.(centre ? { kind: "element", id: centre } : { kind: "initiator" })}>
      <title>{printable([name, description, value].filter(Boolean).join("\n"))}</title>
      <circle r={RADIUS} fill="var(--danger-soft)" stroke="var(--danger)" stroke-width={lit ? 4 : 2} />
      <TextLines lines={lines} x={0} y={top} font={CENTRE_FONT} lineHeight={17} />
      <TextLines
        lines={[fitText(value || link, 104, value ? CENTRE_FONT : NOTE_FONT)]}
        x={0}
        y={top + lines.length * 17 + 4}
        font={value ? CENTRE_FONT : NOTE_FONT}
        lineHeight={18}
        fill={value ? "var(--danger)" : "var(--text-muted)"}
      />
    </g>
  );
}

/** The tinted triangle behind one side, which opens out from the centre to `x`. */
function Tint({ x, spread, fill }: { x: number; spread: number; fill: string }) {
  const shoulder = Math.sign(x) * Math.min(Math.abs(x), RADIUS + 130);
  const outline = `M0 -30L${shoulder} ${-spread}H${x}V${spread}H${shoulder}L0 30Z`;
  return <path d={outline} fill={fill} stroke={fill} stroke-width={12} stroke-linejoin="round" />;
}

function Starter({ text, rect, control }: { text: string; rect: Rect; control: ComponentProps<"g"> }) {
  return (
    <g {...control}>
      <rect {...rect} rx={8} fill="var(--surface)" stroke="var(--accent)" stroke-dasharray="4 3" />
      <TextLines
        lines={[`+ ${text}`]}
        x={rect.x + rect.width / 2}
        y={rect.y}
        font={TITLE_FONT}
        lineHeight={rect.height}
        fill="var(--accent)"
      />
    </g>
  );
}

export function drawBowTie(scene: Scene): { shapes: VNode; bounds: Rect } {
  fontVersion.value;
  const tree = eventTreeOf(scene.model, scene.id);
  const causes = layOutCauses(scene.model, tree.initiator?.centre ?? "", -RADIUS);
  const right = consequences(scene, tree, RADIUS);
  const left = tree.initiator?.centre ? -RADIUS - causes.width : -RADIUS;
  const spread = Math.max(right.spread, causes.height / 2 + 6);
  const top = Math.min(right.top, -spread) - 36;
  const caption = (text: string, from: number, to: number) => (
    <TextLines lines={[text]} x={(from + to) / 2} y={top} font={CAPTION_FONT} fill="var(--text-muted)" />
  );
  const shapes = (
    <>
      {tree.initiator?.centre && <Tint x={left - 6} spread={spread} fill="var(--hover)" />}
      <Tint x={right.right + 6} spread={right.spread} fill="var(--hover)" />
      {tree.initiator?.centre && caption("CAUSES", left, -RADIUS)}
      {caption(tree.initiator?.centre ? "CENTRE EVENT" : "INITIATING EVENT", -RADIUS, RADIUS)}
      {!!tree.barriers?.length && caption("BARRIERS", RADIUS, right.outcomesX - 50)}
      {caption(
        isValuedAlone(scene.model, scene.id) ? "OUTCOMES, TREE ALONE" : "OUTCOMES",
        right.outcomesX,
        right.right,
      )}
      {tree.initiator?.centre &&
        !causes.inputs.length &&
        (scene.starters ? (
          <Starter
            text="Add cause"
            rect={{ x: left + 6, y: -18, width: 156, height: 36 }}
            control={scene.starters.cause}
          />
        ) : (
          <TextLines lines={["No causes yet"]} x={left + 90} y={-8} font={NOTE_FONT} fill="var(--text-muted)" />
        ))}
      {scene.starters && !tree.barriers?.length && !tree.root?.transfer && (
        <Starter
          text="Add barrier"
          rect={{ x: right.outcomesX, y: 46, width: right.right - right.outcomesX, height: 36 }}
          control={scene.starters.barrier}
        />
      )}
      <CausesWing scene={scene} causes={causes} />
      {right.shapes}
      <Centre scene={scene} tree={tree} />
    </>
  );
  const height = Math.max(right.bottom, spread + 6) - top;
  return { shapes, bounds: { x: left - MARGIN, y: top, width: right.right - left + 2 * MARGIN, height } };
}

export function BowTiePicture(scene: Scene) {
  const { shapes, bounds } = drawBowTie(scene);
  return (
    <Picture bounds={bounds} title={`Bow-tie ${scene.model.event_trees[scene.id]?.name}`}>
      {shapes}
    </Picture>
  );
}
