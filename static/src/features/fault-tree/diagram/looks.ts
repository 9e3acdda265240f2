/** How values, cut sets, what-if and importance show on the diagram. */
import { computed } from "@preact/signals";
import { diagramNotation, figuresLook } from "../../../drawing/fault-tree/figures";
import type { TreeNode } from "../../../drawing/fault-tree/layout";
import type { Look } from "../../../drawing/fault-tree/node";
import { nameOf } from "../../../model/graph";
import { inputAt } from "../../../model/places";
import { doc } from "../../../store/document";
import { live } from "../../../store/live";
import { greyedEvents, heat, litEvents, litGate, shownCase, whatIf } from "../../../store/view";
import type { Notation } from "../../../ui/format";
import { layout, litPaths } from "../../../workbench/navigation/fault-tree-page";

const tripped = computed(() => new Set(live.value?.what_if?.tripped));

/** "What if B1 fails, B2 works". The assumed events themselves may be collapsed away or on another page. */
export const assumptions = computed(() => {
  const model = doc.value;
  const states = [...(whatIf.value ?? [])].filter(([id]) => model.events[id]);
  const words = states.map(([id, failed]) => `${nameOf(model, id)} ${failed ? "fails" : "works"}`);
  return words.length ? `What if ${words.join(", ")}` : undefined;
});

function whatIfLook({ id, form, element }: TreeNode, states: ReadonlyMap<string, boolean>): Look {
  if (form !== "event") return tripped.value.has(id) ? { tone: "danger", tag: "Tripped" } : {};
  if (!states.has(id)) return {};
  // An initiator that has occurred keeps its frequency.
  if (element.type === "initiating" && states.get(id)) return { tone: "danger", tag: "Occurs" };
  return states.get(id)
    ? { tone: "danger", tag: "Failed", value: "1" }
    : { tone: "success", tag: "Working", value: "0" };
}

/** The model's own figure must not stand on an event that the case overrides, even for a moment. */
function caseLook({ id, form, element }: TreeNode): Look {
  const { states = {}, failures = {} } = shownCase.value ?? {};
  if (form !== "event") return {};
  if (!Object.hasOwn(states, id)) return Object.hasOwn(failures, id) && !live.value ? { value: undefined } : {};
  if (element.type === "house") return { value: String(states[id]), state: states[id] };
  if (!states[id]) return { tone: "success", tag: "Working", value: "0" };
  return { tone: "danger", tag: element.type === "initiating" ? "Occurs" : "Failed", value: "1" };
}

/** Whether the failure of the lit cut set passes through this node on its way up. */
export function carriesFailure(node: TreeNode): boolean {
  if (whatIf.value)
    return (
      !node.via &&
      (whatIf.value.get(node.id) ?? tripped.value.has(node.id)) &&
      (!node.up || tripped.value.has(node.up.id))
    );
  const lit = litPaths.value?.lit;
  return !!lit?.has(inputAt(node)) && (!node.up || lit.has(node.up.id));
}

function emphasis(node: TreeNode): Look {
  const { id } = node;
  if (whatIf.value) return whatIfLook(node, whatIf.value);
  if (litGate.value === id) return { tone: "accent", tag: "In hand" };
  if (greyedEvents.value?.has(id)) return { faint: true };
  if (litEvents.value?.has(id)) return { tone: "danger", tag: "Fails" };
  if (litPaths.value?.lit.size) return litPaths.value.lit.has(id) ? { tone: "danger" } : { faint: !greyedEvents.value };
  const share = heat.value?.shares.get(id);
  return share === undefined ? {} : { heat: share };
}

let lastNotation: Notation = "own";

/** The gates' values are away for a moment after each edit, and the events' must not change form meanwhile. */
const notation = computed(() => {
  if (live.value || lastNotation === "own") lastNotation = diagramNotation(layout.value, live.value);
  return lastNotation;
});

export const lookOf = (node: TreeNode): Look => ({
  ...figuresLook(node, live.value, notation.value),
  ...caseLook(node),
  ...emphasis(node),
});
