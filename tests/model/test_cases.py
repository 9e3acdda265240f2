import json

import pytest

from app.errors import AnalysisError, InvalidInputError
from app.formats.registry import read_model, write_model
from app.model.applying_cases import under_case
from app.model.problems import find_problems
from app.model.validation import parse_model
from tests.formats.oracle import DATA


def cooling(**case):
    document = json.loads((DATA / "format-1-cases.json").read_text())
    return document | ({"cases": {"c": {"name": "C", **case}}} if case else {})


def fixed(probability):
    return {"model": "probability", "probability": probability}


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ({"states": {"top": True}}, "Case 'C': its event 'top' is not defined"),
        ({"failures": {"x": fixed(0.1)}}, "its event 'x' is not defined"),
        ({"failures": {"a": fixed(2)}}, "Case 'C'.*2"),
        ({"failures": {"a": fixed({"parameter": "x"})}}, "Case 'C'.*'x'"),
        ({"parameter_values": {"x": 1}}, "its parameter 'x' is not defined"),
    ],
)
def test_a_case_that_can_never_be_right_is_refused(case, message):
    with pytest.raises(InvalidInputError, match=message):
        parse_model(cooling(**case))


@pytest.mark.parametrize("value", [2, {"parameter": "q"}])
def test_overrides_that_spoil_the_model_are_refused_when_applied(value):
    with pytest.raises(AnalysisError, match="Under the case 'C'"):
        under_case(parse_model(cooling(parameter_values={"q": value})), "c")


@pytest.mark.parametrize(("total", "advice"), [({}, "must agree"), ({"probability": 0.1}, "does not use")])
def test_data_that_a_ccf_group_would_ignore_is_a_problem(total, advice):
    group = {"name": "Pumps", "model": "beta", "members": ["a", "b"], "factors": [0.1], **total}
    model = parse_model(cooling(failures={"a": fixed(0.5)}) | {"ccf_groups": {"g": group}})
    (problem,) = find_problems(model)
    assert problem.collection == "cases"
    assert advice in problem.message
    with pytest.raises(AnalysisError, match=advice):
        under_case(model, "c")


def test_applying_a_case_leaves_the_model_as_it_was():
    model = parse_model(cooling())
    for key in model.cases:
        assert under_case(model, key).events != model.events
    assert model == parse_model(cooling())


@pytest.mark.parametrize("format", ["json", "mef", "ftp", "equations", "csv", "xlsx"])
def test_an_export_keeps_the_cases_or_says_that_it_does_not(format):
    model = parse_model(cooling())
    exported = write_model(model, format)
    kept = read_model([(f"model{exported.extension}", exported.data)]).model.cases == model.cases
    assert kept == (format in ("json", "mef"))
    assert kept or any("Left out" in warning and "cases" in warning for warning in exported.warnings)
