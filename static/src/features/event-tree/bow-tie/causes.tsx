/** The left wing of a bow-tie: the top of the centre's fault tree, on its side. */
import { TextLines } from "../../../drawing/canvas/text-lines";
import type { Rect } from "../../../drawing/canvas/viewport";
import { symbolText } from "../../../drawing/fault-tree/symbols";
import { elementOf, negatedInput } from "../../../model/graph";
import type { Gate, Model } from "../../../model/types";
import { plural } from "../../../ui/format";
import { trips } from "../lighting";
import { figureText } from "../values";
import { CARD, Card, curve, litUnder, middle, type Scene } from "./card";

/** More than this would not be read from the back of a room. */
const MAX_CAUSES = 8;
/** From a gate's inputs to the gate, with its label between. */
const REACH = 84;

interface Cause {
  /** One gate or event, or all the inputs that there was no room for. */
  ids: string[];
  negated?: boolean;
  rect: Rect;
  inputs: Cause[];
}

export interface Causes {
  gate?: Gate;
  /** Where the centre's gate is met. */
  x: number;
  inputs: Cause[];
  width: number;
  height: number;
}

/** Lays the causes out to the left of `x`, and evenly about y = 0. */
export function layOutCauses(model: Model, centre: string, x: number): Causes {
  const gate = model.gates[centre];
  const cause = (ids: string[], level: number): Cause => {
    const negated = ids.length === 1 ? negatedInput(model.gates[ids[0] ?? ""]) : undefined;
    const rect = { x: x - level * (REACH + CARD.width), y: 0, width: CARD.width, height: CARD.height };
    return { ids: negated ? [negated] : ids, negated: Boolean(negated), rect, inputs: [] };
  };
  const all = gate?.inputs ?? (model.events[centre] ? [centre] : []);
  const shown = all.length > MAX_CAUSES ? MAX_CAUSES - 1 : all.length;
  const groups = [...all.slice(0, shown).map((id) => [id]), ...(shown < all.length ? [all.slice(shown)] : [])];
  const inputs = groups.map((ids) => cause(ids, 1));
  let rows = inputs.length;
  for (const input of inputs) {
    const below = input.ids.length === 1 ? (model.gates[input.ids[0] ?? ""]?.inputs ?? []) : [];
    if (!below.length || rows + below.length - 1 > MAX_CAUSES) continue;
    input.inputs = below.map((id) => cause([id], 2));
    rows += below.length - 1;
  }
  const height = Math.max(0, rows * (CARD.height + CARD.gap) - CARD.gap);
  let y = -height / 2;
  for (const input of inputs) {
    const top = y;
    for (const leaf of input.inputs.length ? input.inputs : [input]) {
      leaf.rect.y = y;
      y += CARD.height + CARD.gap;
    }
    input.rect.y = (top + y - CARD.height - CARD.gap) / 2;
  }
  const levels = inputs.some((input) => input.inputs.length) ? 2 : 1;
  return { gate, x, inputs, width: levels * (REACH + CARD.width), height };
}

const gateLabel = (gate: Gate): string =>
  symbolText(gate) ??
  (gate.type === "inhibit" ? "AND" : gate.type === "priority-and" ? "PAND" : gate.type.toUpperCase());

/** A lit event brings it about. */
const occurs = (scene: Scene, { ids, negated }: Cause): boolean =>
  !negated && ids.some((id) => litUnder(scene, [id]).length > 0 && trips(scene.model, [id], scene.litEvents));

function CauseCard({ scene, cause }: { scene: Scene; cause: Cause }) {
  const { model, values, control } = scene;
  const [id = ""] = cause.ids;
  const element = elementOf(model, id);
  if (!element) return null;
  const lit = litUnder(scene, cause.ids);
  const look = {
    rect: cause.rect,
    lit: occurs(scene, cause),
    tone: occurs(scene, cause) ? ("danger" as const) : undefined,
  };
  if (cause.ids.length > 1) {
    const title = `and ${plural(cause.ids.length, "more cause")}`;
    return <Card {...look} title={title} note={lit.join(", ")} control={control?.({ kind: "element", id })} />;
  }
  const hidden = model.gates[id] && !cause.inputs.length;
  const title = (cause.negated ? "Not: " : "") + (element.description || element.name);
  return (
    <Card
      {...look}
      title={title}
      note={
        hidden && lit.length ? lit.join(", ") : `${element.description ? element.name : ""}${hidden ? " …" : ""}`.trim()
      }
      figure={cause.negated ? "" : figureText(values?.elements.get(id))}
      control={control?.({ kind: "element", id })}
    />
  );
}

function Inputs({ scene, gate, inputs, x, y }: { scene: Scene; gate?: Gate; inputs: Cause[]; x: number; y: number }) {
  const labelled = gate && (inputs.length > 1 || !["and", "or"].includes(gate.type));
  const joint = x - 26;
  return (
    <>
      {inputs.map((input) => {
        const { rect } = input;
        const lit = occurs(scene, input);
        return (
          <g key={rect.y}>
            <path
              d={`${curve(rect.x + rect.width, middle(rect), joint - 14, y)}H${x}`}
              fill="none"
              stroke={lit ? "var(--danger)" : "var(--line)"}
              stroke-width={lit ? 2.5 : 1.4}
            />
            {input.inputs.length > 0 && (
              <Inputs
                scene={scene}
                gate={scene.model.gates[input.ids[0] ?? ""]}
                inputs={input.inputs}
                x={rect.x}
                y={middle(rect)}
              />
            )}
            <CauseCard scene={scene} cause={input} />
          </g>
        );
      })}
      {labelled && inputs.length > 0 && (
        <>
          <rect x={joint - 19} y={y - 10} width={38} height={20} rx={10} fill="var(--surface)" stroke="var(--line)" />
          <TextLines lines={[gateLabel(gate)]} x={joint} y={y - 10} lineHeight={20} font={{ size: 10, weight: 600 }} />
        </>
      )}
    </>
  );
}

export const CausesWing = ({ scene, causes }: { scene: Scene; causes: Causes }) => (
  <Inputs scene={scene} {...causes} y={0} />
);

/** The gates whose values the left wing shows. */
export const causeGates = (model: Model, centre: string): string[] =>
  layOutCauses(model, centre, 0)
    .inputs.flatMap((input) => [input, ...input.inputs])
    .flatMap(({ ids }) => (ids.length === 1 ? ids.filter((id) => model.gates[id]) : []));
