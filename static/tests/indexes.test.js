import assert from "node:assert/strict";
import { test } from "node:test";
import { applyChanges } from "../src/model/changes";
import { Draft, Refusal } from "../src/model/draft";
import { addInput, deleteGate, link, removePlaces } from "../src/model/edits/fault-trees";
import { looseGates, parentsOf } from "../src/model/graph";
import { countOf } from "../src/model/indexes";
import { idsOf, search } from "../src/model/names";
import { deleteElements } from "../src/model/references";
import { toModel } from "../src/model/types";

const NAMES = ["Pump", "Valve", "B1", "G1"];

/** Compares what the indexes say with what a search of the whole model finds. */
function check(model, ids) {
  const gates = Object.entries(model.gates);
  const all = [...gates, ...Object.entries(model.events)];
  const parents = (id) => gates.flatMap(([gate, { inputs = [] }]) => inputs.filter((it) => it === id).map(() => gate));
  const having = (accept) => all.flatMap(([id, { name }]) => (accept(name) ? id : [])).sort();
  for (const id of ids) {
    assert.deepEqual(parentsOf(model, id).toSorted(), parents(id).sort());
    assert.ok(model.gates[id] || model.events[id] || !parents(id).length, "a reference dangles");
  }
  const loose = Object.keys(model.gates).filter((id) => !parents(id).length);
  assert.deepEqual(looseGates(model).sort(), loose.sort());
  for (const name of NAMES) {
    assert.deepEqual(
      idsOf(model, name).sort(),
      having((other) => other === name),
    );
    assert.deepEqual(
      search([model.gates, model.events], name, Infinity).sort(),
      having((other) => other.includes(name)),
    );
  }
  assert.equal(countOf(model.events), Object.keys(model.events).length);
}

test("indexes follow random edits, and stay true of the model before each", () => {
  let seed = 1;
  const pick = (items) => {
    seed = (seed * 48271) % 2147483647;
    return items[seed % items.length];
  };
  let model = toModel({ name: "Random" });
  const seen = new Set();
  for (let step = 0; step < 400; step++) {
    const draft = new Draft(model);
    const gate = pick(Object.keys(model.gates));
    const id = pick([...Object.keys(model.gates), ...Object.keys(model.events)]);
    const collection = model.gates[id] ? "gates" : "events";
    const inputs = model.gates[gate]?.inputs ?? [];
    const edits = [
      () => draft.add("gates", { name: pick(NAMES), type: "or" }),
      () => addInput(draft, "event", gate),
      () => addInput(draft, "event", gate),
      () => addInput(draft, "gate", gate),
      () => link(draft, gate, [id]),
      () => draft.patch("gates", gate, { inputs: [...inputs, ...inputs.slice(0, 1)] }),
      () => draft.patch(collection, id, { name: pick(NAMES) }),
      () => inputs.length && removePlaces(draft, [{ id: pick(inputs), parent: gate }]),
      pick([() => deleteElements(draft, collection, [id]), () => deleteGate(draft, gate)]),
    ];
    try {
      (gate ? pick(edits) : edits[0])();
    } catch (error) {
      if (error instanceof Refusal) continue;
      throw error;
    }
    const before = model;
    model = applyChanges(before, draft.changes());
    for (const change of draft.changes()) seen.add(change.id);
    check(model, seen);
    if (step % 10 === 0) check(before, seen);
  }
  assert.ok(Object.keys(model.events).length > 5);
});

test("a changed gate keeps its place among the parents of its inputs", () => {
  const gate = { name: "G", type: "or", inputs: ["a"] };
  const model = toModel({ name: "Order", gates: { first: gate, second: gate }, events: { a: { name: "A" } } });
  assert.deepEqual(parentsOf(model, "a"), ["first", "second"]);
  const draft = new Draft(model);
  draft.patch("gates", "first", { type: "and" });
  assert.deepEqual(parentsOf(applyChanges(model, draft.changes()), "a"), ["first", "second"]);
});
