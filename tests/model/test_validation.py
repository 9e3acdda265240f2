"""What is refused at the door, and how failure data is evaluated."""

import math

import numpy as np
import pytest
from scipy.linalg import expm

from app.errors import InvalidInputError, LimitError
from app.model.quantities import Evaluator
from app.model.validation import parse_model
from tests.analysis.building import document, model


@pytest.mark.parametrize(
    ("gates", "values", "message"),
    [
        ({"Top": "+ G", "G": "* A H", "H": "+ G"}, {"A": 0.1}, "cycle: G -> H -> G"),
        ({"Top": "+ A Missing"}, {"A": 0.1}, "Gate 'Top': its input 'Missing' is not defined"),
        ({"Top": "+ A"}, {"A": 1.5}, "Event 'A': the probability 1.5 is outside 0..1"),
        ({"Top": "3 A B"}, {"A": 0.1, "B": 0.1}, "Gate 'Top': k is 3, above its 2 inputs"),
        ({"Top": "maybe A"}, {"A": 0.1}, "Gate 'Top', type"),
        ({}, {"A": math.nan}, "Event 'A'.*finite"),
        ({}, {"A": {"model": "rate", "rate": -1}}, "Event 'A'.*at least 0"),
        ({}, {"A": {"parameter": "p"}}, "Event 'A': the parameter 'p' is not defined"),
        ({}, {"A": {"operation": "div", "arguments": [1, 0]}}, r"div\(1, 0\) is not a finite number"),
        ({}, {"A": {"operation": "system"}}, "'system' is not supported"),
        ({}, {"I": -1.0}, "Event 'I': the frequency -1 is below 0"),
    ],
)
def test_bad_input_names_the_element(gates, values, message):
    with pytest.raises(InvalidInputError, match=message):
        model(gates, values)


@pytest.mark.parametrize(
    "data", [[], {"name": "x", "format_version": 99}, {"name": "x", "gates": []}, {"name": "x", "gate": {}}]
)
def test_a_malformed_document_is_refused(data):
    with pytest.raises(InvalidInputError):
        parse_model(data)


def test_parameters_may_not_loop_or_nest_without_end():
    loop = {"p": {"name": "P", "value": {"parameter": "q"}}, "q": {"name": "Q", "value": {"parameter": "p"}}}
    with pytest.raises(InvalidInputError, match="cycle: Q -> P -> Q"):
        model({}, {}, parameters=loop)
    deep = 0.1
    for _ in range(400):
        deep = {"operation": "abs", "arguments": [deep]}
    with pytest.raises(LimitError, match="nested"):
        parse_model(document({}, {"A": deep}))


def value_of(failure, hours, name="A"):
    tree = model({}, {name: failure})
    return Evaluator(tree, hours).event(tree.events[name])


@pytest.mark.parametrize(
    ("failure", "expected"),
    [
        ({"model": "rate", "rate": {"value": 500, "unit": "fit"}}, -math.expm1(-5e-4)),
        (
            {"model": "rate", "rate": {"value": 0.5, "unit": "per-year"}, "time": {"value": 2, "unit": "years"}},
            1 - 1 / math.e,
        ),
        ({"model": "repairable", "rate": 0.001, "repair_time": 250}, 0.2 * (1 - math.exp(-5))),
        ({"model": "tested", "rate": 1e-4, "interval": 300}, -math.expm1(-0.01)),
        ({"model": "tested", "rate": 1e-4, "interval": 500}, -math.expm1(-0.05)),
        ({"model": "weibull", "scale": 1600, "shape": 2, "shift": 200}, -math.expm1(-0.25)),
    ],
)
def test_failure_models_at_a_thousand_hours(failure, expected):
    assert value_of(failure, 1000.0) == pytest.approx(expected, rel=1e-12)


def test_a_frequency_is_per_year():
    assert value_of({"value": 1e-4, "unit": "per-hour"}, 1.0, "I") == pytest.approx(0.876)


@pytest.mark.parametrize(("rate", "repair"), [(1e-3, 0.01), (0.01, 0.01), (0.02, 1e-3)])
def test_a_periodic_test_with_repair_follows_its_markov_chain(rate, repair):
    rates = np.array([[-rate, rate, 0], [0, 0, 0], [repair, 0, -repair]])  # working, failed unseen, in repair
    tested = np.array([[1, 0, 0], [0, 0, 1], [0, 0, 1]])
    state = np.array([1, 0, 0]) @ expm(rates * 30) @ np.linalg.matrix_power(tested @ expm(rates * 100), 3)
    expected = 1 - (state @ tested @ expm(rates * 45))[0]
    assert value_of({"operation": "periodic-test", "arguments": [rate, repair, 100, 30, 375]}, 1.0) == pytest.approx(
        expected
    )
