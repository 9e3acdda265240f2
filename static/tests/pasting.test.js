import assert from "node:assert/strict";
import { test } from "node:test";
import { addRows } from "../src/features/fault-tree/diagram/pasted-rows";
import { pasteBlock } from "../src/features/grid/paste";
import { replacedBy } from "../src/features/grid/replaced";
import { applyChanges } from "../src/model/changes";
import { Draft } from "../src/model/draft";
import { toModel } from "../src/model/types";
import { formatBlock, parseBlock, restored } from "../src/workbench/tables/block";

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
const intoDiagram = (text) => pasted((draft) => addRows(draft, parseBlock(text)));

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

test("cells under no heading are said to be left out", () => {
  assert.match(intoGrid("Name\t\tDescription\nA\t0.5\tValve\t7").answer, /Left out the columns 2, 4\.$/);
});

test("no number is pasted without a column that may qualify it", () => {
  for (const [headings, cells, unread] of [
    ["Rate\tUnit", "0.1\tper year", ["Unit"]],
    ["Rate\tRepair time\tError factor", "0.1\t4\t3", ["Repair time", "Error factor"]],
    ["Rate\tBasis\tNotes", "0.1\tyearly\tOld", ["Basis", "Notes"]],
    ["Rate", "0.1\tper year", ["3"]],
    ["Rate (per year)", "0.1", ["Rate (per year)"]],
    ["Rate (FIT)\tTest interval", "500\t90 days", ["Rate (FIT)", "Test interval"]],
    ["Description\tMTTR", "Valve\t4", ["MTTR"]],
  ]) {
    for (const column of [0, 3]) {
      const { answer, changes } = intoGrid(`Name\t${headings}\nA\t${cells}`, { column });
      assert.deepEqual([answer.unread, changes], [unread, []]);
    }
  }
});

test("a table goes to the server under headings that it knows, with its rows' numbers", () => {
  const { answer } = intoGrid("Pumps\nTag\tRate /h\tEF\nA\t1e-6\t3\tx");
  assert.equal(answer.text, "\nname\trate\tEF\t4\nA\t1e-6\t3\tx");
});

test("a unit above the headings is not skipped as a title", () => {
  assert.throws(() => intoGrid("\tper year\nName\tRate\nA\t0.1"), /Row 1 names a unit/);
  assert.equal(intoGrid("Events per year\nName\tFrequency\nI\t2").events.I.failure.frequency, 2);
});

test("remarks and empty columns do not hold a number back", () => {
  const { answer, events } = intoGrid("Name\tRate\tUnit\tSource\nP\t1e-6\t\tHandbook");
  assert.equal(answer, "Added 1 event and changed 0. Left out the column Source.");
  assert.equal(events.P.failure.rate, 1e-6);
});

test("headings are not taken for an event", () => {
  assert.deepEqual(Object.keys(intoGrid("Name\nP\nName\nQ").events), ["A", "I", "P", "Q"]);
  assert.deepEqual(intoGrid("Pumps\nName\tFailures a year\nA\t0.5").changes, []);
  assert.throws(() => intoGrid("Item\tRate (per year)\nA\t0.5"), /Row 1 looks like headings/);
  assert.throws(() => intoGrid("Description\nValve", { column: 1 }), /Row 1 looks like headings/);
  assert.throws(() => intoGrid("Item\tChance\nA\t0.5"), /Row 2: 0.5 would be the description of A/);
  assert.deepEqual(Object.keys(intoDiagram("Name\tDescription\nP\tPump").events), ["A", "I", "P"]);
  assert.throws(() => intoDiagram("Name\tRate (per year)\nP\t0.1"), /Row 1 has headings other than/);
});

test("an event is not taken for headings", () => {
  assert.deepEqual(Object.keys(intoGrid("P\tPump\nQ\tValve").events), ["A", "I", "P", "Q"]);
  assert.equal(intoGrid("ID\t0.5\nA\t0.2").events.ID.failure.probability, 0.5);
  assert.equal(intoGrid("A\tTime\nI\tLeak").events.A.description, "Time");
});

const deviate = (name, ...values) => ({ operation: `${name}-deviate`, arguments: values });
const yearly = (value) => ({ value, unit: "per-year" });

function overFailure(failure, text = "Name\tRate\nA\t2e-5") {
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
  assert.deepEqual(overFailure(hourly, "Name\tFrequency\nA\t9")[0].frequency, deviate("normal", 9, 0.876));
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
