"""Bow-ties, cases, component types and CCF groups, over time and over dynamic gates."""

import pytest

from app.analysis.live.queries import LiveQuery
from app.analysis.live.values import live_values
from app.analysis.questions.overview.gather import _against_tolerable, add_up
from app.analysis.questions.overview.result import Figure
from app.errors import AnalysisError
from app.model.problems import find_problems
from app.model.validation import parse_model
from tests.analysis.building import document, operation, run, warned


def rate(value):
    return {"model": "rate", "rate": value}


def periodic(value, interval):
    return {"model": "tested", "rate": value, "interval": interval}


def bow_tie(gates, values, barriers="", measure="probability", **rest):
    """The centre is C. One barrier of 0.1, M, stands before the one consequence."""
    line = {"id": "l", "consequence": "Harm", "layers": ["bM"]}
    tree = {"name": "T", "initiator": {"name": "Centre", "centre": "C", "measure": measure}, "consequences": [line]}
    register = {f"b{name}": {"name": f"Barrier {name}", "gate": name} for name in [*barriers.split(), "M"]}
    ends = {"Harm": {"name": "Harm", "severity": 1, "tolerable": 1e-4}}
    parts = {"event_trees": {"t": tree}, "barriers": register, "end_states": ends}
    return parse_model(document(gates, values | {"M": 0.1}, **parts, **rest))


def worth(model, name):
    return next(row for row in run(model, kind="sequences").barriers if row.name == f"Barrier {name}").risk_ratio


def test_the_worth_of_a_barrier_beside_two_that_share_a_spare():
    gates = {"S1": "spare A P", "S2": "spare B P", "L": "* I S1 S2 X", "C": "+ L"}
    made = bow_tie(gates, {"I": 1, "X": 0.1} | {name: rate(1e-6) for name in "ABP"}, "S1 S2 X")
    assert worth(made, "X") == pytest.approx(10)


def test_the_one_scenario_of_a_dynamic_threat_is_its_whole_consequence():
    made = bow_tie({"S": "spare A B", "C": "+ S"}, {name: rate(1e-5) for name in "AB"}, measure="frequency")
    (consequence,) = run(made, kind="lopa").consequences
    assert consequence.value == pytest.approx(1.346e-3, rel=1e-3)
    assert [scenario.value for scenario in consequence.scenarios] == pytest.approx([consequence.value])


def test_a_dependency_that_hangs_in_a_bow_tie_or_a_safety_function_is_ignored_as_an_input():
    values = {"I": 1, "X": 0.1, "P": 0.2, "Q": 0.3}
    made = bow_tie({"F": "functional-dependency P Q", "L": "* I X F", "C": "+ L F", "G": "+ X F"}, values, "X")
    assert worth(made, "X") == pytest.approx(10)
    assert [row.name for row in run(made, kind="safety-function", top="G").subsystems] == ["X"]


def test_a_barrier_within_a_threat_is_said_to_be_left_working():
    gates = {"L1": "* I X", "L2": "* I2 X E", "C": "+ L1 L2"}
    made = bow_tie(gates, {"I": 1e-3, "I2": 1, "E": 0.5, "X": 0.01}, "X")
    assert all(warned(run(made, kind=kind), "also lies within the threat 'L2'") for kind in ("sequences", "lopa"))


def test_once_its_threat_has_occurred_a_centre_is_a_probability():
    values, case = {"I": 0.1, "X": periodic(1e-6, 8760)}, {"c": {"name": "Struck", "states": {"I": True}}}
    made = bow_tie({"L": "* I X", "C": "+ L"}, values, "X", "frequency", basis="average", cases=case)
    (state,) = run(made, kind="sequences", case="Struck").end_states
    assert (state.value, state.measure) == (pytest.approx(4.367e-4, rel=1e-3), "probability")
    centre = live_values(made, LiveQuery(event_tree="t", failed=["I"])).centre
    assert (centre.value, centre.measure) == (pytest.approx(4.367e-3, rel=1e-3), "probability")


def test_a_case_that_settles_a_tested_event_keeps_the_period():
    case = {"c": {"name": "Down", "states": {"X": True}}}
    made = parse_model(document({"Top": "* X A"}, {"X": periodic(1e-5, 87600), "A": rate(1e-6)}, cases=case))
    assert run(made, basis="average", case="Down").period == 87600


def test_a_case_does_not_make_an_exact_priority_and_of_one_computed_as_and():
    values, case = {"P": 1e-12} | {name: rate(1e-5) for name in "ABD"}, {"c": {"name": "Up", "states": {"P": False}}}
    made = parse_model(document({"G": "+ A P", "Top": "priority-and G B D"}, values, cases=case))
    assert run(made, case="Up").value == pytest.approx(run(made).value)
    assert warned(run(made, case="Up"), "computed as AND")


def test_the_events_of_a_component_type_share_a_draw_under_a_dynamic_gate():
    def mean(kind):
        failure = rate(operation("lognormal-deviate", 1e-6, 10, 0.95))
        made = document({"Top": f"{kind} A B"}, {"A": failure, "B": failure})
        made["component_types"] = {"t": {"name": "Pump", "failure": failure}}
        made["events"] = {key: event | {"component_type": "t"} for key, event in made["events"].items()}
        return run(parse_model(made), kind="uncertainty", samples=200).mean

    assert mean("spare") == pytest.approx(mean("*"))


def test_members_that_agree_only_at_the_mission_time_are_not_averaged():
    group = {"name": "G", "model": "beta", "members": ["A", "B"], "factors": [0.01]}
    base = document({"Top": "* A B"}, {"A": periodic(1e-6, 8760), "B": periodic(1e-6, 87600)}, ccf_groups={"g": group})
    assert find_problems(parse_model(base)) == []
    averaged = parse_model(base | {"basis": "average"})
    assert ["differ over time" in problem.message for problem in find_problems(averaged)] == [True]
    assert "Top" not in live_values(averaged, LiveQuery()).gates
    with pytest.raises(AnalysisError, match="differ over time"):
        run(parse_model(base), basis="average")


@pytest.mark.parametrize(("converged", "met"), [(True, True), (False, None)])
def test_a_sample_that_has_not_converged_meets_no_tolerable_frequency(converged, met):
    sampled = {"value": 1e-6, "measure": "frequency", "method": "sampled", "interval": (9e-7, 2e-6)}
    total = add_up([Figure(name="S1", **sampled), Figure(name="S2", converged=converged, **sampled)])
    assert _against_tolerable(total, 1e-4).met is met
