"""Units in frequencies and probabilities."""

import math

import pytest

from app.analysis.live.queries import LiveQuery
from app.analysis.live.values import live_values
from app.errors import InvalidInputError
from app.model.problems import find_problems
from tests.analysis.building import document, full_tree, model, operation, run, warned, with_trees

HOURLY, DAY = {"value": 1e-5, "unit": "per-hour"}, {"value": 1, "unit": "days"}


@pytest.mark.parametrize(
    ("frequency", "expected"),
    [
        (operation("mul", HOURLY, operation("system-mission-time")), 0.0876),
        (operation("mul", 1e-5, operation("system-mission-time")), 0.0876),
        (operation("mul", 2, operation("exponential", 1e-5, DAY)), -2 * math.expm1(-24e-5)),
        (operation("exponential", HOURLY, 24), -math.expm1(-24e-5)),
        (operation("div", 1, {"value": 10, "unit": "years"}), 0.1),
        (operation("add", HOURLY, {"value": 2, "unit": "per-year"}), 2.0876),
        (operation("lognormal-deviate", HOURLY, 3, 0.95), 0.0876),
    ],
)
def test_units_inside_a_frequency(frequency, expected):
    assert run(model({"Top": "+ I"}, {"I": frequency})).value == pytest.approx(expected)


@pytest.mark.parametrize("frequency", [operation("add", HOURLY, 2), DAY])
def test_a_frequency_of_unclear_units_is_refused(frequency):
    with pytest.raises(InvalidInputError, match="units"):
        model({}, {"I": frequency})


@pytest.mark.parametrize("hours", [24, DAY])
def test_a_barriers_probability_is_read_as_an_events_is(hours):
    exposure = operation("mul", HOURLY, hours)
    tree = with_trees(document({}, {"A": exposure}), t=full_tree([exposure, "A"]))
    assert run(tree, kind="sequences").sequences[3].value == pytest.approx(24e-5**2)
    assert live_values(tree, LiveQuery(event_tree="t")).barriers == pytest.approx({"B0": 24e-5, "B1": 24e-5})
    for kind in ("mission", "uncertainty"):
        assert run(tree, kind=kind, sequence="S4").mean == pytest.approx(24e-5**2)
    assert find_problems(tree) == []


@pytest.mark.parametrize(
    ("failure", "words"),
    [
        ({"model": "probability", "probability": {"parameter": "p"}}, "its probability has the unit 'per-hour'"),
        (operation("lognormal-deviate", {"parameter": "p"}, 3, 0.95), "its probability has the unit 'per-hour'"),
        ({"model": "rate", "rate": {"value": {"parameter": "p"}, "unit": "fit"}}, "its rate is given a unit twice"),
        ({"model": "rate", "rate": DAY}, "its rate has the unit 'days'"),
        ({"model": "repairable", "rate": HOURLY, "repair_time": HOURLY}, "its repair time has the unit 'per-hour'"),
    ],
)
def test_a_unit_of_the_wrong_kind_is_warned_of(failure, words):
    tree = model({"Top": "+ A"}, {"A": failure}, parameters={"p": {"name": "P", "value": HOURLY}})
    assert warned(run(tree), f"Event 'A': {words}")
    assert [(words in problem.message, problem.blocking) for problem in find_problems(tree)] == [(True, False)]


def test_a_barriers_unit_of_the_wrong_kind_is_warned_of():
    tree = with_trees(document({}, {}), t=full_tree([HOURLY]))
    assert warned(run(tree, kind="sequences"), "barrier 'B0': its probability has the unit 'per-hour'")
    assert [problem.blocking for problem in find_problems(tree)] == [False]


@pytest.mark.parametrize("fields", [{"probability": HOURLY, "factors": [0.1]}, {"factors": [HOURLY]}])
def test_a_ccf_groups_unit_is_warned_of(fields):
    groups = {"g": {"name": "G", "model": "beta", "members": ["A", "B"], **fields}}
    tree = model({"Top": "* A B"}, {"A": 0.1, "B": 0.1}, ccf_groups=groups)
    assert warned(run(tree), "CCF group 'G': its ")
    assert [problem.blocking for problem in find_problems(tree)] == [False]
