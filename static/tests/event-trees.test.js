import assert from "node:assert/strict";
import { test } from "node:test";
import { endPath, removeBarrier, removeBranch, reshaped, skip, split } from "../src/features/event-tree/edits";
import { moveBarrier } from "../src/features/event-tree/reorder";
import { endsOf, sequenceOf } from "../src/model/event-tree-paths";
import { toModel } from "../src/model/types";

const ending = (then) => (typeof then === "string" ? { sequence: then } : then);

const fork = (barrier, success, failure) => ({
  barrier,
  paths: [
    { state: "success", ...ending(success) },
    { state: "failure", ...ending(failure) },
  ],
});

/** Ids are names. Barrier A fails by the gate G, which holds the house event H. */
function treeOf(root) {
  const names = new Set(endsOf({ root }).flatMap(([end]) => end.sequence ?? []));
  return {
    name: "Response",
    barriers: [{ id: "A", name: "A", gate: "G" }, ...["B", "C"].map((id) => ({ id, name: id, probability: 0.1 }))],
    sequences: [...names].map((id) => ({ id, name: id })),
    root,
  };
}

const modelOf = (trees) =>
  toModel({
    name: "Plant",
    gates: { G: { name: "G", type: "or", inputs: ["H", "P"] } },
    events: { H: { name: "Bypass", type: "house" }, J: { name: "Night", type: "house" }, P: { name: "Pump" } },
    event_trees: trees,
  });

/** The sequences' names from the top, after a change to the first tree. */
function namesAfter(change, tree, others = {}) {
  const after = reshaped(modelOf({ tree, ...others }), tree, change(tree));
  return endsOf(after).flatMap(([end]) => sequenceOf(after, end)?.name ?? []);
}

const splitFirst = (tree) => split(tree, [0], "C");

test("only sequences called S1, S2 and so on are numbered again", () => {
  const splitAbove = (tree) => split(tree, [0], "B");
  assert.deepEqual(namesAfter(splitAbove, treeOf(fork("A", "S1", "S2"))), ["S1", "S2", "S3"]);
  assert.deepEqual(namesAfter(splitAbove, treeOf(fork("A", "OK", "LOCA2"))), ["OK", "S2", "LOCA2"]);
  assert.deepEqual(namesAfter(splitAbove, treeOf(fork("A", "Leak 1", "S2"))), ["Leak 1", "S2", "S3"]);
});

test("a sequence that goes on in another tree keeps its name, and so stays one sequence", () => {
  const tree = treeOf(fork("A", "S1", fork("B", "S2", { transfer: "later" })));
  const later = treeOf(fork("A", "S2", "S3"));
  assert.deepEqual(namesAfter(splitFirst, tree, { later }), ["S1", "S4", "S2"]);
});

test("a tree's sequences are not renamed because another tree has the same names", () => {
  const [tree, twin] = [1, 2].map(() => treeOf(fork("A", "S1", fork("B", "S2", {}))));
  const finish = (it) => endPath(it, [1, 1]);
  assert.deepEqual(namesAfter(finish, tree, { twin }), ["S1", "S2", "S3"]);
});

for (const [name, change] of Object.entries({
  skipping: (tree) => skip(tree, [1, 1]),
  "removing a branch": (tree) => removeBranch(tree, [1, 0]),
  "removing a barrier": (tree) => removeBarrier(tree, "B"),
})) {
  test(`${name} never makes a house event hold for the barrier before it`, () => {
    const setting = (house) => treeOf(fork("A", "S1", fork("B", "S2", { houses: { [house]: true }, sequence: "S3" })));
    assert.throws(() => namesAfter(change, setting("H")), /“A” depends on “Bypass”/);
    assert.deepEqual(change(setting("J")).root.paths[1], { state: "failure", houses: { J: true }, sequence: "S3" });
    assert.deepEqual(namesAfter(change, setting("J")), ["S1", "S2"]);
  });
}

test("moving a barrier keeps a path that stops at it unanswered", () => {
  const tree = treeOf(fork("A", { barrier: "B" }, fork("B", "S1", "S2")));
  const moved = moveBarrier(modelOf({ tree }), tree, 1, 0);
  const states = moved.root.paths.map(({ paths }) => paths.map(({ state }) => state));
  assert.deepEqual(states, [
    ["success", "failure"],
    ["success", "failure"],
  ]);
});
