// Rules that the server has too. tests/test_shared_cases.py reads the same files.
import assert from "node:assert/strict";
import { test } from "node:test";
import merges from "../../tests/cases/merges.json";
import patterns from "../../tests/cases/name-patterns.json";
import numbers from "../../tests/cases/numbers.json";
import { merge, preferMine, preferTheirs } from "../src/model/merge";
import { globMatcher } from "../src/model/name-patterns";
import { numberFault } from "../src/ui/fields";
import { parseNumber } from "../src/ui/format";

for (const { name, collection, base, mine, theirs, ...expected } of merges.cases) {
  test(`merging: ${name}`, () => {
    const merged = (arbiter) => merge(collection, base, mine, theirs, arbiter) ?? null;
    const refuse = () => {
      throw new Error("conflict");
    };
    if (!expected.conflict) return assert.deepEqual(merged(refuse), expected.merged);
    assert.throws(() => merged(refuse), /conflict/);
    assert.deepEqual(merged(preferMine), expected.keeping_mine);
    assert.deepEqual(merged(preferTheirs), expected.keeping_theirs);
  });
}

test("name patterns", () => {
  for (const { pattern, matches, others } of patterns.cases) {
    assert.deepEqual([...matches, ...others].filter(globMatcher(pattern)), matches, pattern);
  }
});

test("numbers are read as people type them", () => {
  for (const { value, spellings } of numbers.numbers) {
    for (const text of spellings) assert.deepEqual([parseNumber(text), numberFault(text, {})], [value, null], text);
  }
  for (const text of numbers.not_numbers) assert.equal(parseNumber(text), null, text);
  for (const text of numbers.ambiguous) assert.match(numberFault(text, {}), /could mean/, text);
});
