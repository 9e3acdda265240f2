import assert from "node:assert/strict";
import { test } from "node:test";
import { eventTreeDetails } from "../src/features/team/history/event-tree-wording";
import { subjectsOf } from "../src/features/team/history/subjects";
import { detailsOf } from "../src/features/team/history/wording";
import { toModel } from "../src/model/types";

const fork = (barrier, works, fails) => ({
  barrier,
  paths: [
    { state: "success", ...works },
    { state: "failure", ...fails },
  ],
});

const STORE = {
  name: "Store",
  trees: { a: { name: "Tree", top: "top" } },
  gates: { top: { name: "TOP", type: "or", inputs: ["g", "a"] }, g: { name: "G", type: "or", inputs: ["b"] } },
  events: { a: { name: "A" }, b: { name: "B" }, h: { name: "Night", type: "house" } },
  end_states: { a: { name: "Loss" } },
  event_trees: {
    fire: {
      name: "Fire",
      initiator: { name: "Ignition", frequency: 0.5 },
      barriers: [
        { id: "x", name: "Alarm", probability: 0.1 },
        { id: "y", name: "Deluge", gate: "g" },
      ],
      sequences: ["S1", "S2", "S3"].map((name) => ({ id: name, name })),
      root: fork("x", { sequence: "S1" }, fork("y", { sequence: "S2" }, { sequence: "S3" })),
    },
    spread: { name: "Spread" },
  },
};
const OLDER = toModel(STORE);

function edited(change) {
  const document = structuredClone(STORE);
  change(document);
  return toModel(document);
}

const treeLines = (change) =>
  eventTreeDetails(
    "fire",
    OLDER,
    edited(({ event_trees }) => change(event_trees.fire)),
  ).map((line) => line.replace(/[\u2068\u2069]/g, ""));
const lines = (before, after) => detailsOf({ before, after }, OLDER, OLDER);

test("a new barrier is told with its data, its paths and the renumbering", () => {
  const found = treeLines((tree) => {
    tree.barriers.push({ id: "z", name: "Brigade", probability: 0.3 });
    tree.root.paths[0] = { state: "success", ...fork("z", { sequence: "S1" }, { sequence: "new" }) };
    tree.sequences.splice(
      1,
      2,
      { id: "new", name: "S2", end_state: "a" },
      { id: "S2", name: "S3" },
      { id: "S3", name: "S4" },
    );
  });
  assert.deepEqual(found, [
    "barrier Brigade added, probability: 0.3",
    "sequence S2 added, end state: Loss; path gained: Alarm works, Brigade fails",
    "sequence S1, path: Alarm works → Alarm works, Brigade works",
    "sequences renamed: S2 → S3, S3 → S4",
  ]);
});

test("a transfer, a house event on a path and the initiator are each told", () => {
  const found = treeLines((tree) => {
    tree.initiator.frequency = { value: 2, unit: "per-year" };
    tree.root.paths[0].houses = { h: true };
    tree.root.paths[1].paths[1] = { state: "failure", transfer: "spread" };
    tree.sequences.pop();
  });
  assert.deepEqual(found, [
    "initiating event Ignition, frequency: 0.5 → 2 per year",
    "sequence S3 deleted, path lost: Alarm fails, Deluge fails",
    "sequence S1, path: Alarm works → Alarm works (Night = true)",
    "transfer to Spread, path gained: Alarm fails, Deluge fails",
  ]);
});

test("renaming a barrier changes no path, and does not hide a new order", () => {
  const found = treeLines((tree) => {
    tree.barriers.reverse()[0].name = "Spray";
  });
  assert.deepEqual(found, [
    "barrier Spray, name: “Deluge” → “Spray”",
    "order of barriers: Alarm, Deluge → Spray, Alarm",
  ]);
});

test("a vote that moves to another input is no mere reordering", () => {
  const moved = lines({ inputs: ["a", "a", "b"] }, { inputs: ["a", "b", "b"] });
  assert.deepEqual(moved, ["inputs gained: B", "inputs lost: A"]);
  assert.deepEqual(lines({ inputs: ["a", "b"] }, { inputs: ["b", "a"] }), ["inputs reordered"]);
});

test("a field that is left out is told by what that means", () => {
  assert.deepEqual(lines({}, { domain: [] }), ["domain: everywhere → none"]);
  assert.deepEqual(lines({ time: 24 }, {}), ["time: 24 → the mission time"]);
  assert.deepEqual(lines({ draft: true }, {}), ["draft: true → false"]);
});

test("a tree whose top has changed is not shown under its name as one gate compared with itself", () => {
  const first = (newer) => subjectsOf({ older: OLDER, newer, changes: [] }, { model: newer, fates: new Map() })[0];
  const promoted = first(edited(({ trees }) => Object.assign(trees.a, { top: "g" })));
  assert.deepEqual([promoted.label, promoted.options], ["Tree: G", { top: "G" }]);
  const inserted = first(
    edited(({ trees, gates }) => {
      gates.above = { name: "ABOVE", type: "or", inputs: ["top"] };
      trees.a.top = "above";
    }),
  );
  assert.deepEqual([inserted.label, inserted.options], ["Tree", { top: "ABOVE" }]);
});

test("any change to a distribution reads differently on the two sides", () => {
  const lognormal = (...given) => ({ value: { operation: "lognormal-deviate", arguments: given } });
  for (const changed of [
    [1.0001e-3, 3, 0.95],
    [1e-3, 3.0001, 0.95],
    [1e-3, 3, 0.9],
  ]) {
    const [was, is] = lines(lognormal(1e-3, 3, 0.95), lognormal(...changed))[0]
      .replace("value: ", "")
      .split(" → ");
    assert.notEqual(was, is);
  }
});
