import assert from "node:assert/strict";
import { test } from "node:test";
import { addRows } from "../src/features/fault-tree/diagram/pasted-rows";
import { pasteBlock } from "../src/features/grid/paste";
import { replacedBy } from "../src/features/grid/replaced";
import { applyChanges } from "../src/model/changes";
import { Draft } from "../src/model/draft";
import { toModel } from "../src/model/types";
import { formatBlock, parseBlock, restored } from "../src/workbench/tables/block";
import { mayHaveHeadings } from "../src/workbench/tables/headings";

const PLANT = toModel({
  name: "Plant",
  events: {
    a: { name: "A", failure: { model: "probability", probability: 0.1 } },
    i: { name: "I", type: "initiating", failure: { model: "frequency", frequency: 5 } },
  },
});

/** The events by name, and what the paste says of itself. */
function pasted(work, model = PLANT) {
  const draft = new Draft(model);
  const answer = work(draft);
  const events = Object.values(applyChanges(model, draft.changes()).events);
  return {
    answer,
    replaced: replacedBy(draft),
    changes: draft.changes(),
    events: Object.fromEntries(events.map((event) => [event.name, event])),
  };
}

const intoGrid = (text, target, model) =>
  pasted(
    (draft) => pasteBlock(draft, parseBlock(text), { ids: ["a", "i"], column: 0, rows: 1, columns: 1, ...target }),
    model,
  );
const intoDiagram = (text, headings = null) => pasted((draft) => addRows(draft, parseBlock(text), headings));

test("cells survive the clipboard, and none leaves as a formula", () => {
  const rows = [
    ['2" valve', "two\nlines", ""],
    ["=1+1", "", "a\tb"],
  ];
  assert.deepEqual(
    parseBlock(`${formatBlock(rows)}\r\n`).map((cells) => cells.map(restored)),
    rows,
  );
  assert.equal(formatBlock([["=1+1"]]), "'=1+1");
  assert.deepEqual(parseBlock('"open\tx\t'), [['"open', "x", ""]]);
});

test("a row of the grid with no description or probability keeps its other cells", () => {
  const { events } = intoGrid("P\t\t\t1e-6\t\tBasic\tRoom 1");
  assert.deepEqual(events.P, { name: "P", failure: { model: "rate", rate: 1e-6 }, location: "Room 1" });
});

test("a number is not taken for a description", () => {
  assert.throws(() => intoGrid("Item\tChance\nA\t0.5"), /Row 2: 0.5 would be the description of A/);
});

test("only a block that may have headings needs the server", () => {
  for (const text of ["Name", "ID\t0.5\nA\t0.2", "A\tTime\nI\tLeak", "P\nQ"])
    assert.equal(mayHaveHeadings(PLANT, parseBlock(text)), false);
  assert.equal(mayHaveHeadings(PLANT, parseBlock("Issue\t2\nName\tRate\nA\t0.2")), true);
});

test("the diagram takes only the headings that it reads rows by", () => {
  const under = (meanings, hasUnits) => intoDiagram("Name\tOther\nP\tPump", { row: 0, meanings, hasUnits });
  assert.deepEqual(Object.keys(under(["name", "description"]).events), ["A", "I", "P"]);
  assert.throws(() => under(["name", "rate"]), /Row 1 has headings other than/);
  assert.throws(() => under(["name", "probability"], true), /Row 1 has headings other than/);
});

const deviate = (name, ...values) => ({ operation: `${name}-deviate`, arguments: values });
const yearly = (value) => ({ value, unit: "per-year" });

function overFailure(failure, text = "A\t\t\t2e-5") {
  const parameters = { p: { name: "LAMBDA", value: 1e-4 } };
  const { events, replaced } = intoGrid(
    text,
    {},
    toModel({ ...PLANT, parameters, events: { a: { name: "A", failure } } }),
  );
  return [events.A.failure, replaced];
}

test("a new mean keeps the spread of one in another unit", () => {
  for (const [old, rate] of [
    [yearly(deviate("lognormal", 0.2, 3, 0.95)), deviate("lognormal", 2e-5, 3, 0.95)],
    [deviate("lognormal", yearly(0.2), 3, 0.9), deviate("lognormal", 2e-5, 3, 0.9)],
    [yearly(deviate("normal", 0.2, 0.0876)), deviate("normal", 2e-5, 1e-5)],
    [deviate("normal", yearly(0.2), { value: 500, unit: "fit" }), deviate("normal", 2e-5, 5e-7)],
  ]) {
    const failure = { model: "repairable", repair_time: 4 };
    assert.deepEqual(overFailure({ ...failure, rate: old }), [{ ...failure, rate }, ""]);
  }
  const hourly = { model: "frequency", frequency: { value: deviate("normal", 1e-3, 1e-4), unit: "per-hour" } };
  assert.deepEqual(overFailure(hourly, "A\t\t\t\t9")[0].frequency, deviate("normal", 9, 0.876));
});

test("a paste says what it replaces besides a number", () => {
  for (const [failure, words] of [
    [{ model: "rate", rate: { parameter: "p" } }, "link to the parameter LAMBDA"],
    [{ model: "rate", rate: deviate("lognormal", { parameter: "p" }, 3, 0.95) }, "link to the parameter LAMBDA"],
    [{ model: "rate", rate: yearly(deviate("gamma", 1, 2)) }, "gamma distribution"],
    [{ model: "rate", rate: { operation: "mul", arguments: [2, 1e-5] } }, "formula"],
    [{ model: "weibull", scale: 100, shape: 2 }, "Weibull model"],
  ])
    assert.equal(overFailure(failure)[1], `Replaced the ${words} of A.`);
});

test("letter case is forgiven where that leaves no doubt", () => {
  assert.equal(intoGrid("a\t0.5").answer, "Added 0 events and changed 1.");
  assert.throws(() => intoGrid("A\t0.5\na\t0.6"), /Row 2: a is in row 1 too/);
  const twins = toModel({ name: "Twins", events: { a: { name: "PWR" }, b: { name: "Pwr" } } });
  assert.deepEqual(
    intoGrid("Pwr\t0.5", {}, twins).changes.map((change) => change.id),
    ["b"],
  );
  assert.throws(() => intoGrid("pwr\t0.5", {}, twins), /pwr could be any of PWR, Pwr/);
});

test("two figures in a row are refused wherever the block is pasted", () => {
  assert.throws(() => intoGrid("A\tValve\t0.5\t1e-6"), /Row 1: A has more than one/);
  assert.throws(() => intoGrid("0.5\t1e-6", { column: 2 }), /Row 1: A has more than one/);
});

test("one event's figures and type can be pasted over another's", () => {
  const { events } = intoGrid("\t\t5\tInitiating\n0.1\t\t\tBasic", { column: 2 });
  assert.deepEqual(events.A, { ...PLANT.events.i, name: "A" });
  assert.deepEqual(events.I, { ...PLANT.events.a, name: "I" });
});

test("the diagram takes no rate for a probability, and drops no cell", () => {
  assert.throws(() => intoDiagram("P\tPump stops\t\t1e-6"), /Row 1 has more cells/);
  assert.throws(() => intoDiagram("P\tPump stops\t0.1\tBasic"), /Row 1 has more cells/);
  assert.throws(() => intoDiagram("\nP\tPump stops\tlow"), /Row 2, probability “low”/);
});

test("the diagram says which reused events kept another probability than their row's", () => {
  const { answer, events } = intoDiagram("A\t0.1\n\tPump stops\t0.2\t\nB1\tValve\t0.3\nI\t0.5");
  assert.deepEqual(answer.unchanged, ["I"]);
  assert.deepEqual([events.B1.description, events.B2.description], ["Valve", "Pump stops"]);
});
