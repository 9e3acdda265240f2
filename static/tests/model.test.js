import assert from "node:assert/strict";
import { test } from "node:test";
import { applyChanges } from "../src/model/changes";
import { Draft } from "../src/model/draft";
import { clipOf, pasteClip } from "../src/model/edits/clips";
import { deleteGate, develop, removePlaces, toggleNegations } from "../src/model/edits/fault-trees";
import { failurePaths } from "../src/model/failure-paths";
import { merge, preferMine, preferTheirs } from "../src/model/merge";
import { deleteElements } from "../src/model/references";
import { toModel } from "../src/model/types";

const rate = { model: "rate", rate: { operation: "mul", arguments: [2, { parameter: "p" }] } };

const PLANT = toModel({
  name: "Plant",
  trees: { t: { name: "T", top: "top" } },
  gates: {
    top: { name: "TOP", type: "or", inputs: ["both", "h", "constructor"] },
    both: { name: "BOTH", type: "and", inputs: ["a", "b"] },
  },
  events: {
    a: { name: "A", failure: rate },
    b: { name: "B" },
    h: { name: "H", type: "house" },
    constructor: { name: "C" },
  },
  parameters: { p: { name: "lambda", value: 1e-4 } },
  event_trees: {
    e: {
      name: "E",
      initiator: { name: "I", centre: "a" },
      barriers: [{ id: "x", name: "X", gate: "both" }],
      root: { barrier: "x", paths: [{ state: "failure", houses: { h: false }, conditions: [{ element: "both" }] }] },
    },
  },
  dependencies: { d: { name: "D", events: ["a", "b"], joint: 0.1 } },
  substitutions: { s: { name: "S", events: ["b"], target: "constructor" } },
});

function edited(model, work) {
  const draft = new Draft(model);
  work(draft);
  return applyChanges(model, draft.changes());
}

test("deleting takes every reference with it", () => {
  const tree = edited(PLANT, (draft) => deleteElements(draft, "gates", ["both"])).event_trees.e;
  assert.deepEqual(tree.barriers, [{ id: "x", name: "X" }]);
  const model = edited(PLANT, (draft) => deleteElements(draft, "events", ["a", "h"]));
  assert.deepEqual(model.event_trees.e.initiator, { name: "I" });
  assert.equal(model.event_trees.e.root.paths[0].houses, undefined);
  assert.deepEqual(Object.keys(model.dependencies), []);
  assert.deepEqual(edited(PLANT, (draft) => deleteElements(draft, "parameters", ["p"])).events.a, { name: "A" });
});

test("a branch that loses its condition falls back to its barrier, and is not taken to hold always", () => {
  const tree = edited(PLANT, (draft) => deleteElements(draft, "gates", ["both"])).event_trees.e;
  assert.equal(tree.root.paths[0].conditions, undefined);
});

test("a recovery rule does not become a delete term when its target goes", () => {
  assert.deepEqual(
    Object.keys(edited(PLANT, (draft) => deleteElements(draft, "events", ["constructor"])).substitutions),
    [],
  );
});

test("a gate that an event tree uses outlives its place in a fault tree", () => {
  const model = edited(PLANT, (draft) => removePlaces(draft, [{ id: "both", parent: "top" }]));
  assert.deepEqual(model.gates.top.inputs, ["h", "constructor"]);
  assert.deepEqual(model.gates.both, PLANT.gates.both);
});

test("a developed event stays the centre of its bow-tie", () => {
  const model = edited(PLANT, (draft) => develop(draft, "a"));
  assert.equal(model.gates[model.event_trees.e.initiator.centre].name, "A");
  assert.equal(model.gates.both.inputs[0], model.event_trees.e.initiator.centre);
});

test("a clip brings its parameters to another model, apart from any of the same name", () => {
  const other = toModel({ name: "Other", parameters: { p: { name: "lambda", value: 5 } } });
  const model = edited(other, (draft) => pasteClip(draft, clipOf(PLANT, "plant", ["a"]), "other", false));
  const [event] = Object.values(model.events);
  assert.deepEqual(model.parameters[event.failure.rate.arguments[1].parameter], { name: "lambda-2", value: 1e-4 });
});

test("a clip is not valued by another model's parameter, however far down its expressions that lies", () => {
  const withBase = (value) =>
    toModel({
      name: "Copy",
      events: { a: { name: "A", failure: rate } },
      parameters: { p: { name: "lambda", value: { parameter: "q" } }, q: { name: "lambda-2", value } },
    });
  const paste = (target) =>
    edited(target, (draft) => pasteClip(draft, clipOf(withBase(1e-4), "plant", ["a"]), "other", false));
  const { events, parameters } = paste(withBase(5));
  const lambda = parameters[Object.values(events)[1].failure.rate.arguments[1].parameter];
  assert.equal(parameters[lambda.value.parameter].value, 1e-4);
  assert.equal(new Set(Object.values(parameters).map(({ name }) => name)).size, 4);
  assert.deepEqual(paste(withBase(1e-4)), withBase(1e-4));
});

const REPEATS = toModel({
  name: "Repeats",
  trees: { t: { name: "T", top: "top" } },
  gates: { top: { name: "TOP", type: "xor", inputs: ["a", "a", "g"] }, g: { name: "G", type: "or" } },
  events: { a: { name: "A" } },
});

test("inputs that are negated together keep their places, and each NOT has a name of its own", () => {
  const places = [0, 1].map((repeat) => ({ id: "a", parent: "top", repeat }));
  const { gates } = edited(REPEATS, (draft) => toggleNegations(draft, places));
  assert.deepEqual(
    gates.top.inputs.map((id) => [gates[id].name, gates[id].inputs]),
    [
      ["NOT1", ["a"]],
      ["NOT2", ["a"]],
      ["G", undefined],
    ],
  );
});

test("a deleted gate takes its negations with it", () => {
  const negated = edited(REPEATS, (draft) => toggleNegations(draft, [{ id: "g", parent: "top" }]));
  const { gates } = edited(negated, (draft) => deleteGate(draft, "g"));
  assert.deepEqual(Object.values(gates), [{ name: "TOP", type: "xor", inputs: ["a", "a"] }]);
});

test("lists merge item by item", () => {
  const merged = (mine, theirs) =>
    merge("gates", { inputs: [..."abc"] }, { inputs: [...mine] }, { inputs: [...theirs] }, preferMine).inputs.join("");
  assert.equal(merged("abxc", "bcy"), "bxcy");
  assert.equal(merged("cab", "abcy"), "cyab");
  assert.equal(merged("ab", "bc"), "b");
});

test("a fork that one side moved to another barrier is not merged path by path", () => {
  const fork = (barrier, success, failure) => ({
    barrier,
    paths: [
      { state: "success", ...success },
      { state: "failure", ...failure },
    ],
  });
  const merged = (base, mine, theirs, arbiter) =>
    merge("event_trees", { root: base }, { root: mine }, { root: theirs }, arbiter).root;
  const [houses, ended] = [{ houses: { h: true } }, { sequence: "s" }];
  assert.deepEqual(merged(fork("x"), fork("x", houses), fork("y"), preferTheirs), fork("y"));
  assert.deepEqual(merged(fork("x"), fork("x", houses), fork("y"), preferMine), fork("x", houses));
  assert.deepEqual(merged(fork("x"), fork("x", houses), fork("x", {}, ended), preferMine), fork("x", houses, ended));
  assert.deepEqual(merged({}, { ...houses, ...ended }, fork("x"), preferTheirs), { ...houses, ...fork("x") });
  assert.deepEqual(merge("barriers", {}, { gate: "g" }, { probability: 0.1 }, preferMine), { gate: "g" });
});

test("only the gates that a cut set fails are lit", () => {
  const lit = (...events) => [...failurePaths(PLANT, "top", new Set(events)).lit].sort();
  assert.deepEqual(lit("a", "b"), ["a", "b", "both", "top"]);
  assert.deepEqual(lit("a", "constructor"), ["constructor", "top"]);
});
