"""Averages, values per flight hour and failure frequencies, against their definitions."""

import math
import random

import numpy as np
import pytest

from app.analysis.families.archive import Archive
from app.analysis.live.queries import CutSetQuery, LiveQuery
from app.analysis.live.values import live_values
from app.analysis.options import Options
from app.analysis.run import analyze
from app.errors import AnalysisError, InvalidInputError, LimitError
from app.model.problems import find_problems
from app.model.quantities import Evaluator
from app.model.validation import parse_model
from tests.analysis.building import ANY, COHERENT, document, full_tree, grid, model, operation, run, warned, with_trees
from tests.analysis.time_truth import States, found_by_tests, repaired, simulated_failures, timed_document
from tests.formats.oracle import holds

MISSION_TIME = operation("system-mission-time")


def close(value, rel=1e-7):
    return pytest.approx(value, rel=rel, abs=1e-15)


def periodic(rate=1e-6, interval=8760, **fields):
    return {"model": "tested", "rate": rate, "interval": interval, **fields}


def repairable(rate=1e-3, repair_time=10):
    return {"model": "repairable", "rate": rate, "repair_time": repair_time}


def one(failure, **rest):
    return model({"Top": "+ A"}, {"A": failure}, **rest)


def messages(made):
    return " ".join(problem.message for problem in find_problems(made))


@pytest.mark.parametrize("basis", ["instant", "average"])
@pytest.mark.parametrize("kinds", [COHERENT, ANY], ids=["coherent", "negations"])
def test_every_figure_agrees_with_listing_every_state(basis, kinds):
    with_frequency = 0
    for seed in range(25):
        made = parse_model(timed_document(seed, kinds=kinds) | {"basis": basis})
        whole = States.over(made, 1200)
        truth = whole if basis == "average" else States.at(made, 1200)
        result, live, terms = run(made), live_values(made, LiveQuery()).gates["Top"], truth.frequency_terms()
        assert (result.value, live.value) == close((truth.value(), truth.value())), seed
        assert [row.value for row in result.cut_sets] == close([truth.product(row.events) for row in result.cut_sets])
        assert result.rare_event == close(sum(truth.product(row.events) for row in result.cut_sets))
        frequency = sum(terms.values())
        assert (result.failure_frequency or 0, live.failure_frequency or 0) == close((frequency, frequency)), seed
        assert (result.expected_failures or 0) == close(1200 * sum(whole.frequency_terms().values())), seed
        with_frequency += frequency > 0
        for row in result.importance if result.value else ():
            failed, working = truth.value(**{row.event: 1.0}), truth.value(**{row.event: 0.0})
            assert (row.birnbaum, row.raw) == pytest.approx((failed - working, failed / result.value), 1e-7, 1e-12)
            assert row.criticality == pytest.approx(1 - working / result.value, abs=1e-7)
            assert (row.frequency_share or 0) * frequency == close(terms[row.event])
    assert with_frequency > 12


def test_the_expected_failures_are_those_that_a_simulation_counts():
    counted = 0
    for seed in range(24):
        made = parse_model(timed_document(seed, models=("rate", "repairable", "repairable", "tested")))
        mean, error = simulated_failures(made, 1200, 1500, seed)
        assert (run(made, basis="average").expected_failures or 0) == pytest.approx(mean, abs=4 * error + 2e-3), seed
        counted += mean > 0.1
    assert counted > 3


@pytest.mark.parametrize("basis", ["instant", "average"])
def test_the_sequences_after_a_centre_taken_as_a_frequency(basis):
    compared = 0
    for seed in range(20):
        base = timed_document(seed) | {"basis": basis}
        made = with_trees(base, t=full_tree(["G0"], {"centre": "Top", "measure": "frequency"}))
        truth = States.over(made, 1200) if basis == "average" else States.at(made, 1200)
        expected = [
            8760 * sum(truth.frequency_terms(lambda failed, fails=fails: holds(made, "G0", failed) == fails).values())  # noqa: B023
            for fails in (False, True)
        ]
        if sum(expected):
            result = run(made, kind="sequences")
            assert [row.value for row in result.sequences] == close(expected), seed
            assert (result.centres[0].value, result.centres[0].measure) == (close(sum(expected)), "frequency")
            assert [row.value for row in live_values(made, LiveQuery(event_tree="t")).sequences] == close(expected)
            compared += 1
    assert compared > 8


def test_a_centre_with_no_rate_cannot_be_a_frequency():
    made = with_trees(
        document({"Top": "+ A"}, {"A": 0.1}), t=full_tree([0.1], {"centre": "Top", "measure": "frequency"})
    )
    assert "no event under it has a failure rate" in messages(made)
    with pytest.raises(AnalysisError, match="no event under it has a failure rate"):
        run(made, kind="sequences")


def test_a_tested_event_is_down_when_any_of_its_three_parts_is():
    rng = random.Random(1)
    for _ in range(20):
        rate, coverage, repair, time = (
            rng.choice([1e-5, 2e-3]),
            rng.random(),
            rng.choice([8, 300]),
            rng.uniform(0, 2500),
        )
        fields = {"coverage": coverage, "overhaul": 1000, "repair_time": repair, "detected_rate": 3 * rate}
        made = one(periodic(rate, 250, first_test=70, detected_repair_time=5, **fields))
        up = 1 - found_by_tests(rate * coverage, 250, 70, repair, time)
        up *= (1 - found_by_tests(rate * (1 - coverage), 1000, 1000, repair, time)) * (1 - repaired(3 * rate, 5, time))
        assert Evaluator(made, time).event(made.events["A"]) == close(1 - up)


def test_the_average_sees_a_short_repair_after_each_test():
    """Far from the start, each failure is hidden for half an interval and then in repair."""
    result = run(one(periodic(1e-9, 8760, repair_time=8)), basis="average", mission_time=876_000)
    assert result.value == pytest.approx(1e-9 * (4380 + 8 * 0.99), rel=1e-5)


def test_the_average_of_many_events_that_fail_quickly_together():
    names = [f"E{n}" for n in range(300)]
    made = model({"Top": "+ " + " ".join(names)}, dict.fromkeys(names, periodic(1e-4)), basis="average")
    exposure, result = 300 * 1e-4 * 8760, run(made)
    assert (1 - result.value, result.expected_failures) == close((1 / exposure, 1.0))


def test_the_top_is_averaged_and_not_its_events():
    made = model({"Top": "* A B"}, {"A": periodic(), "B": periodic()}, basis="average")
    outcome = analyze(made)
    assert outcome.result.value == close(outcome.result.mcub)
    assert outcome.result.value == pytest.approx(2.5412e-5, rel=1e-4)
    page = Archive(outcome.archive()).page(CutSetQuery(event=["A"]))
    assert (page.total, page.cut_sets[0].value) == close((outcome.result.value, outcome.result.value))
    assert run(made, path="cut-off").value == close(outcome.result.value)
    assert run(made, kind="mission").mean == close(outcome.result.value)
    assert [run(made, cutoff=cutoff).count for cutoff in (7e-5, 8e-5)] == [1, 0]  # the peak is 7.6e-5


def test_a_large_family_says_that_it_is_ranked_by_means():
    result = run(grid(4, 12, lambda row, column: periodic(1e-6 * (column + 1))), basis="average", limit=1)
    assert "product of their events' averages" in " ".join(result.conventions)
    assert result.cut_sets[0].value == close(np.mean((1 - np.exp(-12e-6 * np.arange(0.5, 8760))) ** 4), 1e-6)


def test_the_period_holds_whole_intervals_unless_it_is_chosen():
    made = model({"Top": "+ A"}, {"A": periodic(interval=4320), "Elsewhere": periodic(interval=35040)}, basis="average")
    assert run(made).period == 35040
    assert warned(run(made, period=8760), "shorter than the longest test")
    assert not run(made).warnings


def test_one_instant_warns_with_the_average_and_the_peak():
    base = document({"Top": "+ A", "Other": "+ B"}, {"A": periodic(interval=4320), "B": repairable()})
    made = with_trees(base, t=full_tree(["Top"]))
    assert run(made, top="Top").value == close(-math.expm1(-120e-6))
    for options in ({"top": "Top"}, {"kind": "sequences"}, {"kind": "uncertainty", "top": "Top", "samples": 2}):
        assert warned(run(made, **options), "is 0.00216 and its peak 0.00431")
    assert not run(made, top="Other").warnings


def test_each_sample_of_an_uncertainty_is_an_average():
    rate = {"parameter": "p"}
    parameters = {"p": {"name": "Rate", "value": operation("uniform-deviate", 1e-9, 3e-9)}}
    made = model({"Top": "* A B"}, {"A": periodic(rate), "B": periodic(rate)}, basis="average", parameters=parameters)
    result = run(made, kind="uncertainty", samples=2000)
    assert (result.value, result.percentiles[50]) == pytest.approx([(2e-9 * 8760) ** 2 / 3] * 2, rel=1e-3, abs=0)
    assert result.mean == pytest.approx(13 / 3 * (1e-9 * 8760) ** 2 / 3, rel=1e-3, abs=0)


def test_a_comparison_of_two_bases_says_so():
    before, after = one(periodic()), one(periodic(), basis="average")
    result = analyze(after, Options(kind="comparison"), baseline=before).result
    assert (result.basis_before.basis, result.basis) == ("instant", "average")
    assert warned(result, "different figures")


def test_flights_agree_with_flying_each_one():
    events = {"A": {"model": "rate", "rate": 1e-3}, "R": repairable(), "B": periodic(1e-3, 19), "C": periodic(2e-3, 30)}
    made = model(
        {"Top": "+ G H", "G": "* A B C", "H": "* A R"}, events, basis="flight", flight_time=4, mission_time=100
    )

    def exposed(rate, flights):
        return -math.expm1(-rate * 4 * flights)

    flights = []
    for k in range(32):  # the intervals are 5 and 8 flights, and 100 hours become four of the longer
        latent = exposed(1e-3, 1 + k % 5) * exposed(2e-3, 1 + k % 8)
        flights.append(exposed(1e-3, 1) * (1 - (1 - latent) * (1 - exposed(1e-3, 1))) / 4)
    result, live = run(made), live_values(made, LiveQuery()).gates["Top"]
    assert (result.value, live.value, result.peak) == close((np.mean(flights), np.mean(flights), max(flights)))
    assert (result.period, result.measure, live.measure) == (128, "per-flight-hour", "per-flight-hour")
    assert [row.events for row in result.latent_cut_sets.cut_sets] == [["A", "B", "C"]]
    assert run(made, kind="mission").mean == close(result.value)
    assert run(made, kind="uncertainty", samples=2).mean == close(result.value)


def test_what_does_not_suit_flights_is_named():
    assert "flight time" in messages(one(periodic(), basis="flight"))
    with pytest.raises(AnalysisError, match="flight time"):
        run(one(periodic()), basis="flight")
    made = model({"Top": "* I A"}, {"I": 2, "A": 0.1}, basis="flight", flight_time=2)
    assert "'I' is a frequency" in messages(made)
    with pytest.raises(AnalysisError, match="'I' is a frequency"):
        run(made)


@pytest.mark.parametrize("on_rates", [False, True])
def test_a_group_that_is_never_repaired_fails_as_often_as_it_is_likely_to(on_rates):
    group = {"name": "G", "model": "beta", "members": ["A", "B"], "factors": [0.2], "on_rates": on_rates}
    events = {name: {"model": "rate", "rate": 1e-4} for name in "AB"}
    result = run(model({"Top": "* A B"}, events, ccf_groups={"g": group}))
    total = -math.expm1(-0.876)
    own, common = (-math.expm1(-0.876 * share) if on_rates else share * total for share in (0.8, 0.2))
    assert (result.value, result.expected_failures) == close([1 - (1 - own**2) * (1 - common)] * 2)


def test_a_law_written_as_an_expression_has_its_rate_and_its_tests():
    written = one(operation("periodic-test", 1e-5, 0.125, 730, 730, MISSION_TIME), basis="average")
    typed = run(one(periodic(1e-5, 730, repair_time=8), basis="average"))
    assert (run(written).value, run(written).failure_frequency) == close((typed.value, typed.failure_frequency))


def test_mean_times_between_failures_need_a_repair():
    never, mended = run(one({"model": "rate", "rate": 1e-3})), run(one(repairable()))
    assert (never.mean_down_time, never.mean_time_between_failures) == (None, None)
    assert (mended.mean_down_time, mended.mean_time_between_failures) == close((10, 1010))


def test_an_event_that_is_0_at_the_start_still_has_a_frequency():
    assert run(one(repairable(), mission_time=0)).failure_frequency == close(1e-3)


def test_cut_sets_with_no_rate_are_said_to_add_no_frequency():
    result = run(model({"Top": "+ A B"}, {"A": repairable(), "B": 0.5}, basis="average"))
    assert warned(result, "not to its failure frequency")


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"interval": 0}, "test interval 0 is not above 0"),
        ({"interval": 0, "rate": None}, "test interval 0 is not above 0"),
        ({"coverage": 1.2}, "coverage 1.2 is outside 0..1"),
        ({"coverage": 0.5, "overhaul": -1}, "overhaul interval -1"),
        ({"detected_rate": -1}, "detected rate is -1"),
    ],
)
def test_what_can_never_be_right_is_refused(fields, message):
    with pytest.raises(InvalidInputError, match=f"Event 'A'.*{message}"):
        one(periodic() | fields)


@pytest.mark.parametrize(
    ("failure", "message"),
    [
        (periodic(coverage=0.9), "no overhaul"),
        (periodic(detected_rate=1e-6), "no repair time for its detected failures"),
        ({"model": "repairable", "rate": 1e-3}, "no repair time"),
        ({"model": "tested", "interval": 100}, "no failure rate"),
    ],
)
def test_half_entered_data_is_kept_and_named(failure, message):
    assert message in messages(one(failure))
    with pytest.raises(AnalysisError, match=message):
        run(one(failure))


def test_too_many_tests_are_refused_and_leave_the_editor_working():
    made = one(periodic(interval=0.01), basis="average")
    with pytest.raises(LimitError, match="periodic tests"):
        run(made)
    live = live_values(made, LiveQuery())
    assert (live.gates, live.out_of_budget) == ({}, True)


@pytest.mark.parametrize(
    ("gates", "named"),
    [
        ({"Top": "+ Both I3", "Both": "* I1 I2"}, "'Both' needs two"),
        ({"Top": "2 I1 I2 I3"}, "'Top' needs two"),
        ({"Top": "* L R", "L": "+ I1 I3", "R": "+ I2 I3"}, "'Top' loses the cut sets"),
        ({"Top": "* I1 G", "G": "+ I1 A"}, None),
    ],
)
def test_a_gate_that_needs_two_initiating_events_is_named(gates, named):
    made = model(gates, {"I1": 2, "I2": 3, "I3": 0.1, "A": 0.1})
    said = [messages(made), " ".join(run(made).warnings)]
    assert all(named in text and "repair times" in text if named else not text for text in said)
