import { useComputed } from "@preact/signals";
import { Plus } from "lucide-preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { Canvas } from "../../canvas/canvas";
import { Viewport } from "../../canvas/viewport";
import { focusDiagram } from "../../diagram/page";
import { doc, readOnly } from "../../store/document";
import { litEvents } from "../../store/view";
import { Button } from "../../ui/button";
import { Branches } from "../branches";
import { Frame } from "../event-tree-picture";
import { Heads } from "../heads";
import { stretchesTo } from "../layout";
import { columnsOver, rowsTo } from "../lighting";
import { OutcomeHeads, Outcomes } from "../outcomes";
import { addBarrier } from "./actions";
import { CellControls } from "./cell-controls";
import { shownValues } from "./figures";
import { PictureFrame } from "./frame";
import { bringIntoView, pinned } from "./pinning";
import { usePlacing } from "./placing";
import { cell, cells, geometry, litOutcome, pick, prompt, shownTree } from "./selection";
import { DropMark, domId, Targets } from "./targets";

/** Smaller than this, a tree is scrolled and not shrunk. */
const READABLE = 0.8;
const [LEFT, TOP] = [16, 44];

function hint(): string {
  if (readOnly.value) return "Success is upward.";
  if (!shownTree.value.barriers?.length) return "Add the first barrier that answers the initiating event.";
  return "Success is upward. Click a line to split or skip it; drag a head to reorder.";
}

export function EventTreeView({ id }: { id: string }) {
  const viewport = useMemo(() => new Viewport(), []);
  const [model, tree, shape, all] = [doc.value, shownTree.value, geometry.value, cells.value];
  const { bounds } = shape;
  const rows = rowsTo(model, id, shape, litOutcome.value);
  const drawn = { model, id, tree, geometry: shape, values: shownValues.value, lit: stretchesTo(rows) };
  const down = useComputed(() => `translate(0 ${pinned(viewport).dy})`);
  const across = useComputed(() => `translate(${pinned(viewport).dx} 0)`);

  usePlacing(viewport, bounds, () => {
    const k = Math.max(READABLE, Math.min(1, (viewport.size.value.width - 2 * LEFT) / bounds.width));
    viewport.moveTo(LEFT, TOP - bounds.y * k, k);
  });
  useLayoutEffect(() => {
    if (viewport.size.peek().width) bringIntoView(viewport, cell.value);
  }, [cell.value.key, cell.value.column]);
  useLayoutEffect(() => {
    const row = all.find(({ kind, stretch }) => kind === "outcome" && stretch === rows[0]);
    if (row && !rows.some((lit) => lit === cell.value.stretch)) bringIntoView(viewport, row);
  }, [litOutcome.value]);
  useLayoutEffect(() => {
    if (!prompt.peek() && document.activeElement === document.body) focusDiagram();
  }, []);

  const append = () => {
    pick(all[0]?.key ?? "");
    addBarrier();
  };
  const actions = !readOnly.value && (
    <Button small icon={Plus} variant={tree.barriers?.length ? undefined : "primary"} onClick={append}>
      Add barrier
    </Button>
  );
  return (
    <PictureFrame hint={hint()} actions={actions}>
      <Canvas
        viewport={viewport}
        bounds={bounds}
        label={`Event tree ${tree.name}`}
        onReady={() => {}}
        surface={{ "aria-activedescendant": domId(cell.value) }}
        overlay={<CellControls viewport={viewport} />}
      >
        <rect {...bounds} fill="var(--surface)" />
        <Branches {...drawn} />
        <Targets viewport={viewport} cells={all.filter(({ kind }) => kind === "branch" || kind === "pass")} />
        <g transform={down}>
          <Heads {...drawn} litColumns={columnsOver(model, tree, litEvents.value)} />
          <Targets viewport={viewport} cells={all.filter(({ stretch }) => !stretch)} />
        </g>
        <DropMark />
        <g transform={across}>
          <Outcomes {...drawn} editable={!readOnly.value} />
          <Targets viewport={viewport} cells={all.filter(({ kind }) => kind === "outcome")} />
          <g transform={down}>
            <OutcomeHeads geometry={shape} />
          </g>
        </g>
        <Frame bounds={bounds} />
      </Canvas>
    </PictureFrame>
  );
}
