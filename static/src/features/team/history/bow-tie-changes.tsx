import { useMemo } from "preact/hooks";
import { Canvas } from "../../../drawing/canvas/canvas";
import { Viewport } from "../../../drawing/canvas/viewport";
import { equal } from "../../../model/changes";
import type { Model } from "../../../model/types";
import { drawBowTie, layOutBowTie } from "../../bow-tie";
import { TONES } from "./difference";
import type { Comparison } from "./versions";

/** What a card stands for, which may change while its name does not. */
function elementsOf(model: Model, id: string): unknown[] {
  const logic = model.barriers[id]?.gate ?? id;
  return [model.barriers[id], model.end_states[id], model.events[logic], model.gates[logic]];
}

/** The newer bow-tie, with its new and changed cards ringed. What was deleted is in the list. */
export function BowTieChanges({ comparison: { older, newer }, id }: { comparison: Comparison; id: string }) {
  const viewport = useMemo(() => new Viewport(), []);
  const before = new Map(layOutBowTie({ model: older, id }).cards.map((card) => [card.key, card]));
  const scene = { model: newer, id };
  const { shapes, bounds } = drawBowTie(scene, layOutBowTie(scene), (card, shape) => {
    const was = before.get(card.key);
    if (was?.label === card.label && equal(elementsOf(older, was.id), elementsOf(newer, card.id))) return shape;
    const [fate, { x, y, width, height }] = [was ? ("changed" as const) : ("added" as const), card.rect];
    const colour = `var(--${TONES[fate]})`;
    return (
      <g key={card.key}>
        {shape}
        <rect
          x={x - 2}
          y={y - 2}
          width={width + 4}
          height={height + 4}
          rx={7}
          fill="none"
          stroke={colour}
          stroke-width={2.5}
        />
        <text x={x} y={y - 5} font-size={11} font-weight={600} fill={colour}>
          {fate}
        </text>
      </g>
    );
  });
  return (
    <Canvas viewport={viewport} bounds={bounds} label={`Changes to ${newer.event_trees[id]?.name}`}>
      {shapes}
    </Canvas>
  );
}
