import { Plus } from "lucide-preact";
import type { ComponentProps } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { Canvas } from "../../../drawing/canvas/canvas";
import { Viewport } from "../../../drawing/canvas/viewport";
import { barrierTops } from "../../../model/event-tree-paths";
import { doc, readOnly } from "../../../store/document";
import { wantedGates } from "../../../store/live";
import { litEvents } from "../../../store/view";
import { Button } from "../../../ui/button";
import { reveal } from "../../../workbench/navigation/fault-tree-page";
import type { Part, Scene } from "../bow-tie/card";
import { causeGates } from "../bow-tie/causes";
import { drawBowTie } from "../bow-tie/picture";
import { barrierKey } from "../cells";
import { askForBarrier, askForCause, centreGate } from "./bow-tie-commands";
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

const pressable = (effect: string, press: () => void): ComponentProps<"g"> => ({
  class: "bow-tie-part",
  role: "button",
  tabindex: 0,
  "aria-description": effect,
  onClick: press,
  onKeyDown: (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    press();
  },
});

const control: Scene["control"] = (part) => pressable(EFFECTS[part.kind], () => open(part));

const STARTERS = {
  cause: pressable("Adds an event under the centre", askForCause),
  barrier: pressable("Adds a barrier after the centre", askForBarrier),
};

function hint(): string {
  const causeless = !!centreGate() && !doc.value.gates[centreGate() ?? ""]?.inputs?.length;
  if (!readOnly.value && causeless) return "Add what can cause the centre event, and the barriers that follow it.";
  if (!readOnly.value && !shownTree.value.barriers?.length)
    return "Add a barrier, or click a cause to give it a value.";
  return "Click a cause or a barrier to open it, or an outcome to light its paths.";
}

export const shownScene = (id: string): Scene => ({
  model: doc.value,
  id,
  values: shownValues.value,
  litEvents: litEvents.value,
  litOutcome: litOutcome.value,
});

export function BowTieView({ id }: { id: string }) {
  const viewport = useMemo(() => new Viewport(), []);
  const { shapes, bounds } = drawBowTie({
    ...shownScene(id),
    control,
    starters: readOnly.value ? undefined : STARTERS,
  });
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
  const actions = !readOnly.value && (
    <>
      {centreGate() && (
        <Button small icon={Plus} onClick={askForCause}>
          Add cause
        </Button>
      )}
      <Button small icon={Plus} onClick={askForBarrier}>
        Add barrier
      </Button>
    </>
  );
  return (
    <PictureFrame hint={hint()} actions={actions}>
      <Canvas viewport={viewport} bounds={bounds} label={`Bow-tie ${shownTree.value.name}`} onReady={() => {}}>
        {shapes}
      </Canvas>
    </PictureFrame>
  );
}
