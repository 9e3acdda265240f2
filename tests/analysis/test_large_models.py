"""Variable elimination and sampling through the analyses, on models small enough for the BDD to check."""

import math

import pytest

from app.analysis.context import Context
from app.analysis.options import Options
from app.analysis.run import analyze
from app.analysis.solving import by_bdd, by_sampling, exact_methods
from app.analysis.solving.exact_form import Bdd
from app.analysis.solving.solver import Solver
from app.analysis.translation.logic import Logic
from app.engine.sampling import karp_luby
from app.formats.results.summary import summary_of
from app.formats.results.tables import tables_of
from tests.analysis.building import document, full_tree, model, random_model, run, warned, with_trees

SHARED = (
    {"Top": "* GA GB -GC", "GA": "+ A S", "GB": "+ B S", "GC": "* C D"},
    {"A": 0.1, "B": 0.2, "C": 0.9, "D": 0.6, "S": 0.01},
)


@pytest.fixture
def no_bdd(monkeypatch):
    """Runs an analysis as if no BDD fitted."""

    def without(tree, **options):
        with monkeypatch.context() as patch:
            patch.setattr(by_bdd.Bdds, "worth_trying", lambda *_: [])
            return run(tree, **options)

    return without


@pytest.fixture
def few_draws(monkeypatch):
    monkeypatch.setattr(karp_luby, "GOALS", ((1.0, 1.0),))


def same_importance(found, expected):
    mine, theirs = (
        {(row.event, name): getattr(row, name) or 0 for row in each.importance for name in ("birnbaum", "raw", "rrw")}
        for each in (found, expected)
    )
    assert mine == pytest.approx(theirs, rel=1e-9, abs=1e-13)


def two_initiators():
    gates = {"Top": "+ S1 S2 I3", "S1": "* I1 GA -GB", "S2": "* I2 GA GB", "GA": "+ A S", "GB": "+ B S C"}
    return model(gates, {"A": 0.1, "B": 0.2, "C": 0.03, "S": 0.01, "I1": 3.0, "I2": 0.5, "I3": 1e-3})


def periodically_tested():
    tested = {"model": "tested", "rate": 1e-4, "interval": 4380}
    gates = {"Top": "2 GA GB C", "GA": "+ A S", "GB": "+ B S"}
    return model(gates, {"A": tested, "B": tested, "C": tested, "S": 1e-3}, basis="average")


def barriers():
    base = document({"GA": "+ A S", "GB": "+ B S", "GC": "+ C A"}, {"A": 0.1, "B": 0.2, "C": 0.5, "S": 0.01})
    tree = full_tree(["GA", "GB", "GC"], {"frequency": 2.0})
    for number, sequence in enumerate(tree["sequences"]):
        sequence["end_state"] = "Harm" if number % 3 else "Safe"
    return with_trees(base, T=tree)


@pytest.mark.parametrize("seed", range(40))
def test_elimination_agrees_with_the_bdd(no_bdd, seed):
    tree = random_model(seed, flags=seed % 2 == 0)
    expected, found = run(tree, top="Top"), no_bdd(tree, top="Top")
    assert (found.method, found.importance_estimated) == ("exact", False)
    assert found.value == pytest.approx(expected.value, rel=1e-12, abs=0)
    same_importance(found, expected)


@pytest.mark.parametrize("make", [two_initiators, periodically_tested])
def test_elimination_sums_over_initiators_and_moments(no_bdd, make):
    expected, found = run(make()), no_bdd(make())
    assert (found.method, found.measure, found.algorithm) == ("exact", expected.measure, "truncated-zbdd")
    assert (found.value, found.peak or 0) == pytest.approx((expected.value, expected.peak or 0), rel=1e-12)
    assert (found.failure_frequency or 0) == pytest.approx(expected.failure_frequency or 0, rel=1e-9)
    same_importance(found, expected)


def test_curves_come_by_elimination(no_bdd):
    expected, found = run(periodically_tested(), kind="mission"), no_bdd(periodically_tested(), kind="mission")
    assert (found.method, found.values) == ("exact", pytest.approx(expected.values, rel=1e-12))


def test_end_states_and_barriers_come_by_elimination(no_bdd, monkeypatch):
    summed = []
    monkeypatch.setattr(
        exact_methods, "SumForm", lambda parts, made=exact_methods.SumForm: summed.append(1) or made(parts)
    )
    expected, found = run(barriers(), kind="sequences"), no_bdd(barriers(), kind="sequences")
    assert summed
    for mine, theirs in zip(found.end_states, expected.end_states, strict=True):
        assert (mine.method, mine.value) == ("exact", pytest.approx(theirs.value, rel=1e-12))
        same_importance(mine, theirs)
    assert [row.risk_without for row in found.barriers] == pytest.approx(
        [row.risk_without for row in expected.barriers]
    )


@pytest.mark.parametrize("make", [lambda: model(*SHARED), two_initiators, periodically_tested])
@pytest.mark.slow
def test_intervals_cover_the_exact_value_about_95_times_in_100(few_draws, make):
    tree = make()
    exact = run(tree).value
    results = [run(tree, path="sample", cut_sets=False, seed=seed) for seed in range(200)]
    covered = sum(result.interval[0] <= exact <= result.interval[1] for result in results)
    assert 180 <= covered <= 199  # 190 are expected, with a standard deviation of 3
    assert sum(result.value for result in results) / 200 == pytest.approx(exact, rel=0.004)


def test_a_seed_repeats_its_value_whatever_the_cut_off_for_listing():
    first, again = (run(model(*SHARED), path="sample", cutoff=cutoff) for cutoff in (0, 0.5))
    assert (first.method, first.value, first.interval) == ("sampled", again.value, again.interval)
    assert (first.count, again.count) == (2, 0)
    assert first.value != run(model(*SHARED), path="sample", seed=1).value
    assert warned(first, "95% interval")
    assert ("Low (95%)", first.interval[0]) in summary_of(first)


@pytest.mark.slow
def test_a_crowded_decade_far_below_the_largest_cut_set_is_found():
    """One cut set of 1e-6, then none for 17 decades, and then 1e18 of them that add as much."""
    ors = {f"G{n}": "+ " + " ".join(f"E{n}-{k}" for k in range(1000)) for n in range(6)}
    values = {f"E{n}-{k}": 1e-4 for n in range(6) for k in range(1000)}
    tree = model({"Top": "+ Alone All", "All": "* " + " ".join(ors), **ors}, values | {"Alone": 1e-6})
    low, high = run(tree, path="sample", cut_sets=False).interval
    assert 1.5e-6 < low < run(tree, cut_sets=False).value < high < 2e-6


def test_a_sum_that_has_not_converged_says_so(monkeypatch):
    monkeypatch.setattr(by_sampling, "_LOWEST_EXPONENT", -12)
    monkeypatch.setattr(by_sampling, "SAMPLING_STEPS", by_sampling.LEAST_STEPS)
    values = {"A": 2e-12} | {f"E{n}": 5e-13 for n in range(5)}
    tree = model({"Top": "+ " + " ".join(values)}, values)
    result = run(tree, path="sample", cut_sets=False)
    assert "has not converged" in result.warnings[0]
    assert result.interval[0] < 4.5e-12 < result.interval[1]


def test_a_possible_top_is_never_sampled_as_zero(monkeypatch):
    monkeypatch.setattr(by_sampling, "LEAST_STEPS", 10**5)
    monkeypatch.setattr(by_sampling, "SAMPLING_STEPS", 10**5)
    pairs = {f"G{n}": f"* A{n} B{n}" for n in range(20)}
    values = {f"{side}{n}": 0.9 for side in "AB" for n in range(20)}
    tree = model({"Top": "not Any", "Any": "+ " + " ".join(pairs), **pairs}, values)
    result = run(tree, path="sample", cut_sets=False)
    assert 0 == result.interval[0] < 0.19**20 < result.value < result.interval[1]
    assert warned(result, "came about in none of")
    assert run(model({"Top": "* A -A"}, {"A": 0.1}), path="sample").method == "exact"


def test_sequences_end_states_risk_and_barriers_carry_intervals():
    exact, found = run(barriers(), kind="sequences"), run(barriers(), kind="sequences", path="sample")

    def holds(interval, value):
        low, high = interval
        return abs((low + high) / 2 - value) < high - low < 0.05 * value

    for row, truth in zip([*found.sequences, *found.end_states], [*exact.sequences, *exact.end_states], strict=True):
        assert (row.method, holds(row.interval, truth.value)) == ("sampled", True) if truth.value else row.impossible
    assert holds(found.risk_interval, exact.risk)
    for row, truth in zip(found.barriers, exact.barriers, strict=True):
        assert row.method == "sampled"
        assert holds(row.interval, truth.risk_without)
        assert holds(row.outcome_intervals["Harm"], truth.outcomes_without["Harm"])
    assert "High (95%)" in tables_of(found)[0].columns
    assert "High (95%)" not in tables_of(exact)[0].columns


def test_auto_samples_when_no_exact_method_fits():
    names = [f"E{n}" for n in range(120)]
    gates = {
        f"G{n}": "+ " + " ".join(names[(n * 7 + k * k * (n % 11 + 1)) % 120] for k in range(6)) for n in range(120)
    }
    tree = model({"Top": "* " + " ".join(gates), **gates}, dict.fromkeys(names, 0.6))
    result = analyze(tree, Options(cut_sets=False), memory_mb=1).result
    assert result.method == "sampled"
    assert warned(result, "no exact method fits")
    # The gates rise together, so the top is at least as likely as if they were independent.
    least = math.prod(1 - 0.4 ** len(set(inputs.split()[1:])) for inputs in gates.values())
    assert least < result.interval[0] < result.value < result.interval[1] < 1.03 * result.value


def test_a_large_difference_from_the_mcub_is_explained():
    assert "2.2 times the value, because it takes successes as certain" in run(model(*SHARED)).mcub_difference
    values = {"A": 0.01, "B": 0.009, "C": 0.009}
    assert "only 36% of the value" in run(model({"Top": "+ A B C"}, values), cutoff=0.01).mcub_difference
    assert run(model({"Top": "+ A B C"}, values)).mcub_difference is None


def test_many_samples_take_the_form_that_is_cheaper_to_evaluate(monkeypatch):
    logic = Logic(Context(model(*SHARED), Options()))
    root = logic.literal("Top")
    assert isinstance(Solver(logic).exact_form(root, 10_000), Bdd)
    monkeypatch.setattr(Bdd, "cost", 10**6)
    assert isinstance(Solver(logic).exact_form(root, 1), Bdd)
    assert isinstance(Solver(logic).exact_form(root, 10_000), exact_methods.SumForm)


def test_progress_can_stop_the_work_on_either_thread():
    def stop(_fraction, stage):
        seen.append(stage)
        if seen.count("Finding exact values") > 1:
            raise KeyboardInterrupt

    seen = []
    with pytest.raises(KeyboardInterrupt), pytest.MonkeyPatch.context() as patch:
        patch.setattr(by_bdd.Bdds, "worth_trying", lambda *_: [])
        analyze(barriers(), Options(kind="sequences"), progress=stop)
    assert seen[-1] == "Finding exact values"
