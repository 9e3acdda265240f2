import { useComputed } from "@preact/signals";
import { Plus } from "lucide-preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { Canvas } from "../../../drawing/canvas/canvas";
import { Viewport } from "../../../drawing/canvas/viewport";
import { doc, readOnly } from "../../../store/document";
import { litEvents } from "../../../store/view";
import { Button } from "../../../ui/button";
import { focusDiagram } from "../../../workbench/navigation/fault-tree-page";
import { INITIATOR } from "../cells";
import { stretchesTo } from "../layout";
import { columnsOver, rowsTo } from "../lighting";
import { Branches } from "../picture/branches";
import { Frame } from "../picture/event-tree-picture";
import { Heads } from "../picture/heads";
import { OutcomeHeads, Outcomes } from "../picture/outcomes";
import { isValuedAlone } from "../values";
import { CellControls } from "./cell-controls";
import { addBarrier } from "./commands";
import { shownValues } from "./figures";
import { PictureFrame } from "./frame";
import { bringIntoView, FOLD, pinned } from "./pinning";
import { usePlacing } from "./placing";
import { cell, cells, geometry, litOutcome, pick, prompt, shownTree } from "./selection";
import { DropMark, domId, Targets } from "./targets";

/** Smaller than this, a tree is scrolled and not shrunk. */
const READABLE = 0.8;
const [LEFT, TOP] = [16, 44];

/** Shows that columns are hidden under the pinned outcomes, so that no path seems to end early. */
function Fold({ viewport }: { viewport: Viewport }) {
  const [{ dx, dy }, { x, y, columns, rows, bounds, headHeight }] = [pinned(viewport), geometry.value];
  const edge = x(columns);
  if (dx > -FOLD) return null;
  const hidden = Array.from({ length: columns }, (_, column) => x(column + 1)).filter((end) => end > edge + dx).length;
  const dots = rows.map(({ row }) => `M${edge - FOLD + 6} ${y(row)}h${FOLD - 10}`);
  return (
    <g>
      <rect {...bounds} x={edge - FOLD} width={FOLD} fill="var(--hover)" stroke="var(--border-strong)" />
      <path d={dots.join("")} stroke="var(--line)" stroke-width={2} stroke-dasharray="2 3" />
      <rect
        x={edge - FOLD}
        y={dy - headHeight}
        width={FOLD}
        height={headHeight}
        fill="var(--hover)"
        stroke="var(--border-strong)"
      />
      <text
        transform={`translate(${edge - 8} ${dy - 8}) rotate(-90)`}
        font-size={11}
        font-weight={600}
        fill="var(--text-muted)"
      >
        {hidden} more
      </text>
    </g>
  );
}

function hint(): string {
  if (readOnly.value) return "Success is upward.";
  if (!shownTree.value.barriers?.length) return "Add the first barrier that answers the initiating event.";
  return "Click a line to split or skip it. Drag a barrier to move it.";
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
    const { width, height } = viewport.size.value;
    const k = Math.max(READABLE, Math.min(1, (width - 2 * LEFT) / bounds.width, (height - TOP - 4) / bounds.height));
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
    pick(INITIATOR);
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
            <OutcomeHeads geometry={shape} alone={isValuedAlone(model, id)} />
          </g>
          <Fold viewport={viewport} />
        </g>
        <Frame bounds={bounds} />
      </Canvas>
    </PictureFrame>
  );
}
