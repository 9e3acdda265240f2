"""Random trees, coherent or not, against their truth tables: by every path and algorithm."""

import math
import random
from collections import Counter

import pytest

from app.errors import AnalysisError
from app.model.validation import parse_model
from tests.analysis import building
from tests.analysis.building import ANY, COHERENT, event, random_document, random_model, run, sets
from tests.analysis.truth import Table
from tests.formats.oracle import holds

BATCHES = range(4)


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


def upper_bound(values):
    return -math.expm1(sum(math.log1p(-value) if value < 1 else -math.inf for value in values))


def seeds(batch, count):
    return range(batch * 10_000, batch * 10_000 + count)


def check_importance(result, table):
    total, cut_sets = table.value(), table.cut_sets()
    rare_event = sum(map(table.weight, cut_sets))
    for row in result.importance:
        high, low = table.value(**{row.event: 1}), table.value(**{row.event: 0})
        assert row.birnbaum == pytest.approx(high - low, rel=1e-9, abs=1e-14)
        if total == 0:
            assert (row.criticality, row.fussell_vesely, row.raw, row.rrw) == (None,) * 4
            continue
        assert row.criticality == close(row.birnbaum * table.values[row.event] / total)
        assert row.raw == close(high / total)
        assert row.rrw == close(total / low if low else math.inf)
        if rare_event:
            assert row.fussell_vesely == close(sum(table.weight(s) for s in cut_sets if row.event in s) / rare_event)


@pytest.mark.parametrize("batch", BATCHES)
def test_value_cut_sets_and_importance(batch):
    for seed in seeds(batch, 100):
        model = random_model(seed, kinds=ANY if batch else COHERENT, flags=batch == 3, events=8, gates=12)
        table, result = Table.of(model), run(model)
        expected = table.cut_sets()
        assert (result.method, result.value) == ("exact", close(table.value())), seed
        assert sets(result.cut_sets) == expected, seed
        assert (result.count, result.orders) == (len(expected), Counter(map(len, expected)))
        assert result.rare_event == close(sum(map(table.weight, expected)))
        assert result.mcub == close(upper_bound(map(table.weight, expected)))
        assert [row.value for row in result.cut_sets] == close(sorted(map(table.weight, expected), reverse=True))
        assert result.single_points == [each[0] for each in expected if len(each) == 1]
        assert (result.complete, result.impossible) == (True, not expected)
        assert {name for each in expected for name in each} <= {row.event for row in result.importance}
        check_importance(result, table)
        assert run(model, cut_sets=False).value == close(table.value())


def folded_bound(model, table, limits):
    certain = {name for name, value in table.values.items() if value == 1}
    values = {name: value for name, value in table.values.items() if name not in certain}
    folded = Table(lambda failed: holds(model, "Top", failed | certain), values)
    return upper_bound(map(table.weight, folded.cut_sets(**limits)))


@pytest.mark.parametrize("batch", BATCHES)
@pytest.mark.slow
def test_cut_offs_and_order_limits_on_both_paths(batch):
    for seed in seeds(batch, 150):
        rng = random.Random(seed)
        model = random_model(seed, kinds=ANY if batch else COHERENT, flags=batch == 3, events=8, gates=16)
        table = Table.of(model)
        limits = {
            "cutoff": rng.choice([0, 0.1, 0.01, 1e-3, 1e-5, 1e-30]),
            "max_order": rng.choice([None, None, 1, 2, 3]),
        }
        expected = table.cut_sets(**limits)
        for path in ("exact", "cut-off"):
            result = run(model, path=path, **limits)
            assert sets(result.cut_sets) == expected, (seed, path)
            assert not result.complete or expected == table.cut_sets(), (seed, path)
            assert not result.impossible or not table.true, (seed, path)
            assert result.value == close(table.value() if path == "exact" else folded_bound(model, table, limits))
            assert (result.method, result.importance_estimated) == (
                ("exact", False) if path == "exact" else ("mcub", True)
            )
            assert result.single_points == [each[0] for each in table.cut_sets() if len(each) == 1], (seed, path)
            for decade in result.convergence:
                assert decade.count == len(table.cut_sets(decade.cutoff, limits["max_order"]))


def layered(rng):
    """Too large for a truth table, and with negations under negations."""
    values = {f"E{n}": rng.choice([0.1, 0.01, 0.3, rng.random() / 3]) for n in range(rng.choice([12, 20, 30]))}
    gates, below = {}, list(values)
    for layer in range(rng.randint(3, 6)):
        names = [f"G{layer}x{n}" for n in range(rng.randint(4, 8))]
        for name in names:
            operator = rng.choice(["*"] * 5 + ["2"] if layer % 2 else ["+"] * 5 + ["2", "xor"])
            negated = [f"-{rng.choice([*values, *gates])}"] * (operator != "+" and rng.random() < 0.4)
            gates[name] = " ".join([operator, *rng.sample(below, rng.randint(2, 3)), *negated])
        below = names + rng.sample(list(values), 2)
    return building.model(gates | {"Top": "2 " + " ".join(names)}, values)


@pytest.mark.slow
def test_the_two_paths_agree_on_larger_trees():
    total = 0
    for seed in range(150):
        rng = random.Random(seed)
        model, options = layered(rng), {"top": "Top", "cutoff": rng.choice([0, 1e-3, 1e-6]), "limit": 10**6}
        exact, truncated = (run(model, path=path, **options) for path in ("exact", "cut-off"))
        assert sets(exact.cut_sets) == sets(truncated.cut_sets), seed
        total += exact.count
    assert total > 1000


@pytest.mark.parametrize("algorithm", ["mocus", "micsup"])
@pytest.mark.slow
def test_mocus_and_micsup(algorithm):
    for seed in seeds(5, 200):
        model = random_model(seed)
        result = run(model, algorithm=algorithm)
        assert (result.algorithm, sets(result.cut_sets)) == (algorithm, Table.of(model).cut_sets()), seed


@pytest.mark.slow
def test_prime_implicants():
    for seed in seeds(6, 120):
        model = random_model(seed, events=5)
        table, found = Table.of(model), run(model, prime_implicants=True).prime_implicants
        assert sorted((row.events, row.successes) for row in found.products) == table.prime_implicants(), seed
        for row in found.products:
            assert row.value == close(table.weight(row.events) * math.prod(1 - table.values[x] for x in row.successes))


def with_initiators(seed):
    """Initiators gate the top, and also sit deep in the tree as flags."""
    rng, document = random.Random(seed), random_document(seed, events=6, gates=10)
    gates, names = document["gates"], ["I0", "I1", "I2"]
    document["events"] |= {name: event(name, rng.choice([27.0, 1.0, 0.3, 1e-3]), type="initiating") for name in names}
    for gate in gates.values():
        if gate["type"] != "not" and rng.random() < 0.25:
            gate["inputs"].append(rng.choice(names))
    branches = {
        f"S{name}": {"name": f"S{name}", "type": "and", "inputs": [name, rng.choice(list(gates))]} for name in names
    }
    loose = [rng.choice(list(gates))] * (rng.random() < 0.3)
    gates |= branches | {"All": {"name": "All", "type": "or", "inputs": [*branches, *loose]}}
    return parse_model(document)


@pytest.mark.parametrize("batch", range(2))
@pytest.mark.slow
def test_initiating_events(batch):
    kinds = Counter()
    for seed in seeds(batch, 120):
        model = with_initiators(seed)
        table, cutoff = Table.of(model, "All"), random.Random(seed).choice([0, 1, 0.02, 1e-4])
        prompted = {any(name in table.initiators for name in each) for each in table.cut_sets()}
        kinds[frozenset(prompted)] += 1
        if len(prompted) == 2:
            with pytest.raises(AnalysisError, match="mixes frequencies and probabilities"):
                run(model, top="All")
        elif prompted == {True}:
            result = run(model, top="All")
            assert (result.measure, result.value) == ("frequency", close(table.value())), seed
            check_importance(result, table)
            by_initiator = [
                [table.weight(set(s) - {name}) for s in table.cut_sets() if name in s] for name in table.initiators
            ]
            bounds = [1 - math.prod(1 - value for value in values) for values in by_initiator]
            assert result.mcub == pytest.approx(
                sum(table.values[x] * b for x, b in zip(table.initiators, bounds, strict=True))
            )
            for how in ({"path": "exact"}, {"path": "cut-off"}, {"algorithm": "mocus"}, {"algorithm": "micsup"}):
                assert sets(run(model, top="All", cutoff=cutoff, **how).cut_sets) == table.cut_sets(cutoff), (seed, how)
        else:
            assert sets(run(model, top="All").cut_sets) == table.cut_sets(), seed
    assert min(kinds[frozenset([True])], kinds[frozenset([True, False])]) > 5


@pytest.mark.slow
def test_gate_by_gate_is_exact_when_nothing_repeats():
    wrong = 0
    for seed in seeds(7, 200):
        result = run(random_model(seed, events=9, gates=3))
        assert result.gate_by_gate.repeated or result.gate_by_gate.value == close(result.value), seed
        wrong += result.gate_by_gate.wrong
    assert wrong > 20
