import assert from "node:assert/strict";
import { test } from "node:test";
import { BLANK_SUBSYSTEM, buildSafetyFunction, withRatesAs } from "../src/features/safety-function/build";
import { applyChanges } from "../src/model/changes";
import { Draft } from "../src/model/draft";
import { adoptAverage } from "../src/model/edits/consequences";
import { dangerousRateOf } from "../src/model/failure-models";
import { toModel } from "../src/model/types";
import { parseTime, timeFault } from "../src/ui/typed-time";
import { outcomeText } from "../src/ui/verdict";
import { writeCell } from "../src/workbench/tables/columns";
import { columnsOf } from "../src/workbench/tables/time-columns";

const TESTED = { model: "tested", rate: 1e-6, interval: 100 };

function edited(document, work) {
  const draft = new Draft(toModel({ name: "Test", ...document }));
  work(draft);
  return applyChanges(draft.base, draft.changes());
}

test("a time is read with its unit, and never guessed", () => {
  const days = (value) => ({ value, unit: "days" });
  assert.deepEqual(["8760", "8 h", "90d", "2 Weeks", "6 months", "0,5 y", "1e3"].map(parseTime), [
    8760,
    8,
    days(90),
    days(14),
    4380,
    { value: 0.5, unit: "years" },
    1000,
  ]);
  for (const text of ["6 m", "soon", "-1", "8,760 h", "y"]) assert.ok(timeFault(text), text);
  assert.ok(timeFault("0 days", { positive: true }));
});

test("only the first tested event of a model with no chosen basis makes its values averages", () => {
  const basisAfter = (document) =>
    edited(document, (draft) => {
      draft.add("events", { name: "New", failure: TESTED });
      adoptAverage(draft);
    }).basis;
  const stored = { events: { a: { name: "A", failure: TESTED } } };
  assert.deepEqual([{}, { basis: "instant" }, { basis: "flight" }, stored].map(basisAfter), [
    "average",
    "instant",
    "flight",
    undefined,
  ]);
});

test("cells of the grid can be filled in any order, and clearing one keeps the others", () => {
  const typed = (...cells) =>
    edited({ events: { a: { name: "A" }, b: { name: "B", failure: TESTED } } }, (draft) => {
      for (const [key, text] of cells)
        writeCell(
          draft,
          "a",
          columnsOf(draft.base).find((column) => column.key === key),
          text,
        );
    }).events.a.failure;
  const cells = [
    ["rate", "1e-6"],
    ["interval", "100"],
    ["repair_time", "8"],
  ];
  assert.deepEqual(typed(...cells), { ...TESTED, repair_time: 8 });
  assert.deepEqual(typed(...cells.toReversed()), { ...TESTED, repair_time: 8 });
  assert.deepEqual(typed(...cells, ["rate", ""]), { model: "tested", interval: 100, repair_time: 8 });
  assert.deepEqual(typed(...cells, ["model", "rep"]), { model: "repairable", rate: 1e-6, repair_time: 8 });
  assert.throws(() => typed(["interval", "0"]), /above 0/);
  assert.throws(() => typed(["coverage", "90"]), /from 0 to 1/);
});

test("two rates in different units have one sum and one diagnostic coverage", () => {
  assert.deepEqual(dangerousRateOf({ rate: { value: 2000, unit: "fit" }, detected_rate: 3e-6 }), {
    total: 5000,
    unit: "fit",
    coverage: 0.6,
  });
  const given = { ...BLANK_SUBSYSTEM, rate: 2e-6, detectedRate: 3e-6, diagnosticCoverage: null };
  assert.deepEqual(withRatesAs("two", withRatesAs("coverage", given)), given);
});

test("MooN counts the channels that must work", () => {
  const gateOf = (vote) => {
    const subsystems = [{ ...BLANK_SUBSYSTEM, vote, rate: 1e-6, beta: 0.1 }];
    const model = edited({}, (draft) =>
      buildSafetyFunction(draft, { name: "Trip", demand: "low", rates: "two", unit: "per-hour", subsystems }),
    );
    const { type, k, inputs } = Object.values(model.gates).find(({ name }) => name === "Sensors");
    return [type, k, inputs.length, Object.keys(model.ccf_groups).length];
  };
  assert.deepEqual(["1oo2", "2oo2", "2oo4"].map(gateOf), [
    ["and", undefined, 2, 1],
    ["or", undefined, 2, 0],
    ["atleast", 3, 4, 1],
  ]);
});

test("a margin near 1 is not rounded to 1", () => {
  const verdicts = [
    [true, 1.004],
    [false, 0.999],
    [false, 1],
    [true, "Infinity"],
  ];
  assert.deepEqual(
    verdicts.map(([met, margin]) => outcomeText({ met, margin })),
    ["met by 1.004×", "missed by 1.001×", "missed: on the limit", "met"],
  );
});
