import assert from "node:assert/strict";
import { test } from "node:test";
import { constraintsOutside, roleOf, spareGatesOver } from "../src/model/dynamic";
import { failurePaths, trueElements } from "../src/model/failure-paths";
import { toModel } from "../src/model/types";

/** From `{id: "type input input"}`. All other ids are events. */
function modelOf(lines, fields = {}) {
  const model = toModel({ name: "" });
  for (const [id, line] of Object.entries(lines)) {
    const [type, ...inputs] = line.split(" ");
    model.gates[id] = { name: id, type, inputs, ...fields[id] };
    for (const input of inputs) if (!(input in lines)) model.events[input] = { name: input, ...fields[input] };
  }
  return model;
}

const fails = (model, events) => trueElements(model, "top", new Set(events)).has("top");
const lit = (model, events) => [...failurePaths(model, "top", new Set(events)).lit].sort().join(" ");

test("a constraint neither fails the gate above it nor holds it back", () => {
  for (const type of ["sequence", "mutual-exclusion", "functional-dependency"]) {
    assert.equal(fails(modelOf({ top: "or a rule", rule: `${type} b c` }), "bc"), false);
    assert.equal(fails(modelOf({ top: "and a rule", rule: `${type} b c` }), "a"), true);
    assert.equal(fails(modelOf({ top: "atleast a d rule", rule: `${type} b c` }, { top: { k: 2 } }), "abc"), false);
  }
});

test("a trigger lights its dependents, through a chain of dependencies that hang nowhere", () => {
  const model = modelOf({ top: "and a b", one: "functional-dependency a b", two: "functional-dependency t a" });
  assert.equal(lit(model, "t"), "a b one t top two");
  assert.equal(fails(model, "b"), false);
  assert.deepEqual(constraintsOutside(model, "top").sort(), ["one", "two"]);
});

test("a dependency that has a probability is lit only where it is needed", () => {
  const model = modelOf({ top: "or t a", rule: "functional-dependency t a" }, { rule: { probability: 0.5 } });
  assert.equal(lit(model, "t"), "t top");
});

test("a priority-OR is its first input, and a shared spare can be lost to another gate", () => {
  const first = modelOf({ top: "priority-or a b" });
  assert.deepEqual([fails(first, "a"), fails(first, "b")], [true, false]);
  const shared = modelOf({ top: "spare a s", other: "spare unit s", unit: "or b c" });
  assert.deepEqual([fails(shared, "a"), fails(shared, "ab"), fails(shared, "bs")], [false, true, false]);
});

test("a constraint takes no place in the order of inputs", () => {
  const model = modelOf({ top: "spare rule a s unit", unit: "or b", rule: "sequence a c" }, { s: { dormancy: 0.2 } });
  const roles = model.gates.top.inputs.map((input) => roleOf(model, "top", input));
  assert.deepEqual(roles, [undefined, "primary", "warm spare 1", "spare 2"]);
  assert.deepEqual(
    [..."absc"].filter((id) => spareGatesOver(model, id).length),
    ["b", "s"],
  );
});
