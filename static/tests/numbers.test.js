import assert from "node:assert/strict";
import { test } from "node:test";
import { parseJson } from "../src/api/client";
import { formatExpression } from "../src/model/expressions";
import { numberFault } from "../src/ui/fields";
import { formatCount, formatValue, notationOf } from "../src/ui/format";

test("values have three significant digits, and nothing short of 1 is shown as 1", () => {
  const cases = [
    [0, "0"],
    [1, "1"],
    [0.29562, "0.296"],
    [0.00774311, "0.00774"],
    [0.0009999, "0.00100"],
    [9.916e-5, "9.92e-5"],
    [0.9999, "0.9999"],
    [0.99996, "0.99996"],
    [1 - 1e-12, "1 − 1e-12"],
    [8760, "8760"],
    [2.5e7, "2.50e7"],
    ["Infinity", "∞"],
  ];
  for (const [value, text] of cases) assert.equal(formatValue(value), text);
});

test("a column takes an exponent throughout if any of its figures needs one", () => {
  const written = (column) => column.map((value) => formatValue(value, notationOf(column))).join(" ");
  assert.equal(written([0.97, 0.00774, 0, null, "Infinity"]), "0.970 0.00774 0 – ∞");
  assert.equal(written([43.6, 1, 0.9999, 0.0074, -7.4e-5, 0]), "4.36e1 1 9.999e-1 7.40e-3 -7.40e-5 0");
});

test("a comma that may group thousands is not guessed at, where both readings could be meant", () => {
  const probability = { min: 0, max: 1 };
  assert.match(numberFault("8,760", { min: 0 }), /8760 or 8\.76\b/);
  for (const text of ["1/10,000", "1/1.000"]) assert.match(numberFault(text, probability), /could mean/, text);
  for (const text of ["1,000", "0,001", "1,250E-03", "12,500%", "1/10 000", "1/2,5"]) {
    assert.equal(numberFault(text, probability), null, text);
  }
  for (const text of ["8,76", "8.760", "8,760.5", "1,000,000"]) assert.equal(numberFault(text, { min: 0 }), null, text);
});

test("a distribution is put in words, and an unusual level is not hidden", () => {
  const words = (operation, ...parts) => formatExpression({}, { operation, arguments: parts });
  assert.equal(words("lognormal-deviate", 0.001, 3, 0.95), "lognormal (mean 0.001, error factor 3)");
  assert.equal(words("lognormal-deviate", 0.001, 3, 0.9), "lognormal (mean 0.001, error factor 3, at level 0.9)");
  assert.equal(words("lognormal-deviate", -7, 0.5), "lognormal (μ -7, σ 0.5)");
  assert.equal(words("exp", 1), "exp(1)");
});

test("a count past 2^53 keeps every digit, and text that looks like one stays text", () => {
  const parsed = parseJson(
    '{"count":123456789012345678901,"name":"a\\",12345678901234567890,","value":1.2345678901234567e-5}',
  );
  assert.equal(formatCount(parsed.count), "123,456,789,012,345,678,901");
  assert.deepEqual([parsed.name, parsed.value], ['a",12345678901234567890,', 1.2345678901234568e-5]);
});
