/** How values, cut sets, what-if and importance show on the diagram. */
import { computed } from "@preact/signals";
import { diagramNotation, figuresLook } from "../../../drawing/fault-tree/figures";
import type { TreeNode } from "../../../drawing/fault-tree/layout";
import type { Look } from "../../../drawing/fault-tree/node";
import { hasDynamicGates, isConstraint, surelyFollows } from "../../../model/dynamic";
import { nameOf } from "../../../model/graph";
import { inputAt } from "../../../model/places";
import { doc } from "../../../store/document";
import { live } from "../../../store/live";
import { greyedEvents, heat, litEvents, litGate, shownCase, whatIf } from "../../../store/view";
import type { Notation } from "../../../ui/format";
import { layout, litPaths } from "../../../workbench/navigation/fault-tree-page";

const tripped = computed(() => new Set(live.value?.what_if?.tripped));
const broughtDown = computed(() => new Set(live.value?.what_if?.brought_down));
const forbidden = computed(() => new Set(live.value?.what_if?.forbidden));
/** For each input that a spare gate is using, that gate. */
const userOf = computed(
  () => new Map(Object.entries(live.value?.what_if?.in_use ?? {}).map(([gate, input]) => [input, gate])),
);

/** Where the order of failures can matter, each failed event's place in it, from 1. */
export const failureOrder = computed(() => {
  const model = doc.value;
  const states = hasDynamicGates(model) ? [...(whatIf.value ?? [])] : [];
  // A house event is set before anything fails.
  const failed = states.filter(([id, state]) => state && model.events[id] && model.events[id].type !== "house");
  return new Map(failed.map(([id], at) => [id, at + 1]));
});

const ORDINALS = new Intl.PluralRules("en", { type: "ordinal" });
const SUFFIXES: Partial<Record<Intl.LDMLPluralRule, string>> = { one: "st", two: "nd", few: "rd" };

/** "Failed", "Failed 2nd" or "Forbidden". */
export function failedText(id: string): string {
  if (forbidden.value.has(id)) return "Forbidden";
  const place = failureOrder.value.size > 1 && failureOrder.value.get(id);
  return place ? `Failed ${place}${SUFFIXES[ORDINALS.select(place)] ?? "th"}` : "Failed";
}

/** "What if B1 fails, B2 works". The assumed events themselves may be collapsed away or on another page. */
export const assumptions = computed(() => {
  const model = doc.value;
  const states = [...(whatIf.value ?? [])].filter(([id]) => model.events[id]);
  const then = (id: string) => ((failureOrder.value.get(id) ?? 1) > 1 ? "then " : "");
  const words = states.map(([id, failed]) => `${then(id)}${nameOf(model, id)} ${failed ? "fails" : "works"}`);
  return words.length ? `What if ${words.join(", ")}` : undefined;
});

/** A spare that has taken over says so under the gate that has it, and under those that now cannot. */
function spareLook({ id, up, role }: TreeNode): Look | undefined {
  const user = userOf.value.get(id);
  if (!user || up?.element.type !== "spare" || role === "primary") return undefined;
  return user === up.id ? { tone: "accent", tag: "In use" } : { tone: "warning", tag: "Taken" };
}

function whatIfLook(node: TreeNode, states: ReadonlyMap<string, boolean>): Look {
  const { id, form, element } = node;
  if (form !== "event") return tripped.value.has(id) ? { tone: "danger", tag: "Tripped" } : (spareLook(node) ?? {});
  if (broughtDown.value.has(id))
    return { tone: "danger", tag: "Triggered", value: surelyFollows(doc.value, id) ? "1" : undefined };
  if (forbidden.value.has(id)) return { tone: "warning", tag: "Forbidden", value: undefined };
  if (!states.has(id)) return spareLook(node) ?? {};
  // An initiator that has occurred keeps its frequency.
  if (element.type === "initiating" && states.get(id)) return { tone: "danger", tag: "Occurs" };
  if (!states.get(id)) return { tone: "success", tag: "Working", value: "0", ...spareLook(node) };
  return { tone: "danger", tag: failedText(id), value: "1" };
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
  const { id, up, via, element } = node;
  if (isConstraint(element)) return false;
  if (whatIf.value) {
    const assumed = whatIf.value.get(id) && !forbidden.value.has(id);
    const failed = assumed || broughtDown.value.has(id) || tripped.value.has(id);
    return !via && failed && (!up || tripped.value.has(up.id));
  }
  const lit = litPaths.value?.lit;
  return !!lit?.has(inputAt(node)) && (!up || lit.has(up.id));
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
