import { useLayoutEffect, useMemo } from "preact/hooks";
import { Canvas } from "../../canvas/canvas";
import { Viewport } from "../../canvas/viewport";
import { reveal } from "../../diagram/page";
import { doc } from "../../store/document";
import { wantedGates } from "../../store/live";
import { litEvents } from "../../store/view";
import type { Part, Scene } from "../bow-tie/card";
import { causeGates } from "../bow-tie/causes";
import { drawBowTie } from "../bow-tie/picture";
import { barrierKey } from "../cells";
import { barrierTops } from "../paths";
import { shownValues } from "./figures";
import { PictureFrame } from "./frame";
import { usePlacing } from "./placing";
import { light, litOutcome, openEventTree, shownTree, treeId } from "./selection";

function open(part: Part): void {
  const gate = part.kind === "barrier" ? barrierTops(shownTree.value, part.id)[0] : undefined;
  if (part.kind === "element") reveal(part.id);
  else if (part.kind === "outcome") light(part.outcome.name === litOutcome.value?.name ? null : part.outcome);
  else if (gate) reveal(gate);
  else openEventTree(treeId.value, part.kind === "barrier" ? barrierKey(part.id) : undefined);
}

const EFFECTS = {
  element: "Opens its fault tree",
  barrier: "Opens the barrier",
  initiator: "Opens the event tree",
  outcome: "Lights its paths",
};

/** The corner that the zoom buttons take. */
const ZOOM_BUTTONS = { width: 156, height: 48 };
const MARGIN = 12;

const control: Scene["control"] = (part) => ({
  class: "bow-tie-part",
  role: "button",
  tabindex: 0,
  "aria-description": EFFECTS[part.kind],
  onClick: () => open(part),
  onKeyDown: (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    open(part);
  },
});

export const shownScene = (id: string): Scene => ({
  model: doc.value,
  id,
  values: shownValues.value,
  litEvents: litEvents.value,
  litOutcome: litOutcome.value,
});

export function BowTieView({ id }: { id: string }) {
  const viewport = useMemo(() => new Viewport(), []);
  const { shapes, bounds } = drawBowTie({ ...shownScene(id), control });
  const gates = causeGates(doc.value, shownTree.value.initiator?.centre ?? "");
  usePlacing(viewport, bounds, () => {
    const { width, height } = viewport.size.value;
    const fit = (sides: number, foot: number) =>
      Math.min(1.3, (width - 2 * sides) / bounds.width, (height - MARGIN - foot) / bounds.height);
    const [beside, above] = [fit(ZOOM_BUTTONS.width, MARGIN), fit(MARGIN, ZOOM_BUTTONS.height)];
    const k = Math.max(beside, above, 0.2);
    const lift = above > beside ? (ZOOM_BUTTONS.height - MARGIN) / 2 / k : 0;
    viewport.centreOn(bounds.x + bounds.width / 2, bounds.y + bounds.height / 2 + lift, k);
  });
  useLayoutEffect(() => {
    wantedGates.value = gates;
  }, [gates.join()]);
  return (
    <PictureFrame hint="Click a cause or a barrier to open its fault tree, or an outcome to light its paths.">
      <Canvas viewport={viewport} bounds={bounds} label={`Bow-tie ${shownTree.value.name}`} onReady={() => {}}>
        {shapes}
      </Canvas>
    </PictureFrame>
  );
}
