import { valuesCaption } from "../../../drawing/fault-tree/figures";
import "./diagram.css";
import { useSignalEffect } from "@preact/signals";
import { useEffect, useLayoutEffect, useMemo } from "preact/hooks";
import { Canvas } from "../../../drawing/canvas/canvas";
import { Viewport } from "../../../drawing/canvas/viewport";
import { LayoutPicture } from "../../../drawing/fault-tree/tree-picture";
import { gatesOfType, isConstraint } from "../../../model/dynamic";
import { nameOf } from "../../../model/graph";
import { doc, readOnly } from "../../../store/document";
import { live, wantedGates } from "../../../store/live";
import { isTyping } from "../../../workbench/actions/keyboard";
import { focusDiagram, focusNode, layout, nodeAt } from "../../../workbench/navigation/fault-tree-page";
import { OWN_VALUES, outsideCaption } from "../../dynamic-gates";
import { BoxEditor } from "./box-editor";
import { Camera, showFromTop } from "./camera";
import { onPaste } from "./clipboard";
import { startTyping, typing } from "./editing";
import { GestureMarks, surfaceHandlers } from "./gestures";
import { assumptions, carriesFailure, lookOf } from "./looks";
import { Scene } from "./scene";
import { DiagramBar, SelectionToolbar } from "./toolbars";

/** Each page is found as it was left. */
const viewports = new Map<string, Viewport>();
/** On a page with more gates than this, values are asked for only of those near the screen. */
const MOST_LIVE_GATES = 400;

function Controls({ viewport }: { viewport: Viewport }) {
  const session = typing.value;
  const node = session && nodeAt(session.place);
  if (!session || !node) return <SelectionToolbar viewport={viewport} />;
  return <BoxEditor key={node.id + session.field} node={node} session={session} viewport={viewport} />;
}

function useLiveGates(viewport: Viewport): void {
  useLayoutEffect(
    () => () => {
      wantedGates.value = [];
    },
    [],
  );
  useSignalEffect(() => {
    let gates = layout.value.nodes.filter((node) => node.form !== "event" && !isConstraint(node.element));
    if (gates.length > MOST_LIVE_GATES) {
      const { x, width } = viewport.drawn.value;
      const asked = new Set(wantedGates.peek());
      const near = (reach: number) => gates.filter((node) => Math.abs(node.x - x - width / 2) < width * reach);
      const inView = near(0.5).slice(0, MOST_LIVE_GATES);
      if (asked.size && inView.every((node) => asked.has(node.id))) return;
      gates = [...inView, ...near(4).slice(0, MOST_LIVE_GATES)];
    }
    wantedGates.value = [...new Set(gates.map((node) => node.id))];
  });
}

/** Small letters are commands, so a capital starts a description. */
function typeToDescribe(event: KeyboardEvent): void {
  const capital = event.shiftKey && /^\p{L}$/u.test(event.key) && !(event.ctrlKey || event.metaKey || event.altKey);
  if (!capital || !focusNode.value || readOnly.value) return;
  event.preventDefault();
  startTyping("description", event.key);
}

export function FaultTreeView({ id }: { id: string }) {
  const known = viewports.has(id);
  const viewport = useMemo(() => viewports.get(id) ?? new Viewport(), []);
  const handlers = useMemo(() => surfaceHandlers(viewport), []);
  viewports.set(id, viewport);
  useLiveGates(viewport);
  useLayoutEffect(() => {
    if (!typing.peek() && !isTyping(document.activeElement)) focusDiagram();
  }, []);
  useEffect(() => {
    const paste = (event: ClipboardEvent) =>
      isTyping(event.target) || document.querySelector("dialog[open]") || onPaste(event);
    addEventListener("paste", paste);
    return () => removeEventListener("paste", paste);
  }, []);
  return (
    <>
      <DiagramBar />
      <Canvas
        viewport={viewport}
        bounds={layout.value.bounds}
        label={`Fault tree of ${nameOf(doc.value, id)}`}
        onReady={() => known || showFromTop(viewport)}
        overlay={<Controls viewport={viewport} />}
        surface={{
          ...handlers,
          role: "tree",
          "aria-multiselectable": true,
          "aria-activedescendant": focusNode.value && "focused-node",
          onKeyDown: typeToDescribe,
        }}
      >
        <Scene viewport={viewport} />
        <GestureMarks viewport={viewport} />
      </Canvas>
      <Camera viewport={viewport} />
    </>
  );
}

/** The page as it is on show, with its collapsed gates and its highlights, but not the selection. */
export function faultTreePicture(id: string) {
  const name = nameOf(doc.value, id);
  const title = `Fault tree of ${name}`;
  return {
    name: `${doc.value.name} ${name}`,
    picture: (
      <LayoutPicture
        layout={layout.value}
        title={title}
        caption={[
          assumptions.value,
          outsideCaption(doc.value, id),
          valuesCaption(doc.value, live.value),
          gatesOfType(doc.value, "spare").length > 0 && OWN_VALUES,
        ]
          .filter(Boolean)
          .join(". ")}
        look={(_, node) => lookOf(node)}
        failing={carriesFailure}
      />
    ),
  };
}
