/** Trees that an analysis makes. They are drawn like the model's own, but are no part of it. */
import { ArrowLeft } from "lucide-preact";
import { useMemo } from "preact/hooks";
import { Canvas } from "../../drawing/canvas/canvas";
import { Viewport } from "../../drawing/canvas/viewport";
import { layOut } from "../../drawing/fault-tree/layout";
import { LayoutPicture, TreeShapes } from "../../drawing/fault-tree/tree-picture";
import { idOf } from "../../model/names";
import { type Gate, type ModelEvent, toModel } from "../../model/types";
import { doc } from "../../store/document";
import { openView, shownGate } from "../../store/view";
import { Button } from "../../ui/button";
import { EmptyState } from "../../ui/feedback";
import type { ViewEntry } from "../feature";
import { ViewFrame } from "../views/view-frame";
import { eventLinks } from "./lighting";

export interface DerivedTree {
  title: string;
  hint: string;
  /** By name, the top first. An input that is not among them is an event. */
  gates: (Gate & { inputs: string[] })[];
  /** Events that the model does not have. */
  events?: ModelEvent[];
}

function layOutDerived({ gates, events = [] }: DerivedTree) {
  const own = doc.value;
  const model = toModel({ name: "" });
  for (const gate of gates) model.gates[gate.name] = gate;
  for (const event of events) model.events[event.name] = event;
  for (const name of gates.flatMap((gate) => gate.inputs)) {
    // The failure data may have changed since the analysis, so no value is drawn.
    const [description, type] = [eventLinks.describe(name), own.events[idOf(own, name) ?? ""]?.type];
    if (!model.gates[name]) model.events[name] ??= { name, description, type };
  }
  return layOut(model, gates[0]?.name ?? "");
}

export const DerivedPicture = ({ tree }: { tree: DerivedTree }) => (
  <LayoutPicture layout={layOutDerived(tree)} title={tree.title} />
);

function DerivedCanvas({ tree }: { tree: DerivedTree }) {
  const layout = useMemo(() => layOutDerived(tree), [tree]);
  const viewport = useMemo(() => new Viewport(), [tree]);
  const back = (
    <Button small icon={ArrowLeft} onClick={() => openView({ kind: "gate", id: shownGate.value })}>
      Back to the tree
    </Button>
  );
  return (
    <ViewFrame flush title={tree.title} hint={tree.hint} actions={shownGate.value && back}>
      <Canvas viewport={viewport} bounds={layout.bounds} label={tree.title}>
        <TreeShapes layout={layout} />
      </Canvas>
    </ViewFrame>
  );
}

/** A view of the tree that a signal holds. `missing` says how to get one. */
export function derivedView(tree: { value: DerivedTree | null }, missing: string): ViewEntry {
  return {
    Main: () =>
      tree.value ? <DerivedCanvas tree={tree.value} /> : <EmptyState title="Nothing to draw yet">{missing}</EmptyState>,
    picture: () => {
      if (!tree.value) throw new Error(missing);
      return { name: tree.value.title, picture: <DerivedPicture tree={tree.value} /> };
    },
  };
}
