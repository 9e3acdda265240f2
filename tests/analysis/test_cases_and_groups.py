import json
import math
import random

import pytest

from app.analysis.live.queries import LiveQuery
from app.analysis.live.values import live_values
from app.errors import InvalidInputError
from app.model.validation import parse_model
from tests.analysis.building import document, full_tree, random_document, run, sets, with_trees
from tests.analysis.truth import Table
from tests.formats.oracle import DATA

PUMPS = {"g": {"name": "Pumps", "model": "beta", "members": ["A", "B"], "factors": [0.1]}}
OWN, COMMON = 0.09, 0.01
MEMBER = 1 - (1 - OWN) * (1 - COMMON)


def fixed(probability):
    return {"model": "probability", "probability": probability}


def with_case(base, **case):
    return parse_model(base | {"cases": {"c": {"name": "C", **case}}})


def basic_events(base):
    return [key for key, event in base["events"].items() if event.get("type") != "house"]


@pytest.mark.parametrize("seed", range(30))
def test_a_case_agrees_with_the_truth_table(seed):
    base, rng = random_document(seed), random.Random(seed)
    failed, working, changed = rng.sample(basic_events(base), 3)
    model = with_case(base, states={failed: True, working: False}, failures={changed: fixed(0.37)})
    table = Table.of(model)
    expected = pytest.approx(table.value(**{failed: 1, working: 0, changed: 0.37}))
    result = run(model, case="C")
    assert (result.value, result.case) == (expected, "C")
    assert not {failed, working} & {event for row in result.cut_sets for event in row.events}
    assert live_values(model, LiveQuery(case="c")).gates["Top"].value == expected
    (row,) = run(model, kind="cases").rows
    assert (row.base.value, row.cases[0].value) == (pytest.approx(table.value()), expected)


def test_a_case_brings_back_sets_that_were_cut_off():
    base = document({"Top": "+ G C", "G": "* A B"}, {"A": 1e-6, "B": 0.01, "C": 1e-3}, cutoff=1e-4)
    model = with_case(base, states={"A": True})
    assert (sets(run(model).cut_sets), sets(run(model, case="C").cut_sets)) == ([["C"]], [["B"], ["C"]])


@pytest.mark.parametrize("kind", ["cut-sets", "uncertainty", "mission", "overview", "sequences", "recovery", "working"])
def test_every_analysis_takes_a_case(kind):
    def model(value, house, **cases):
        base = document({"Top": "+ G C", "G": "* A H"}, {"A": {"parameter": "q"}, "C": 0.01}, cases=cases)
        base["events"]["H"] = {"name": "H", "type": "house", "state": house}
        base["events"]["A"]["recovery"] = True
        return with_trees(base | {"parameters": {"q": {"name": "Q", "value": value}}}, T=full_tree(["Top"]))

    case = {"name": "C", "states": {"H": True}, "parameter_values": {"q": 0.4}}
    under, edited = (
        run(model(0.1, False, c=case), kind=kind, case="C", samples=10),
        run(model(0.4, True), kind=kind, samples=10),
    )
    unlike = {"seconds", "conventions", "case"}
    assert under.model_dump(exclude=unlike) == edited.model_dump(exclude=unlike)


@pytest.mark.parametrize(("gate", "state"), [("* A B", True), ("+ A B", False)])
def test_the_other_members_of_a_ccf_group_keep_their_probability(gate, state):
    model = with_case(document({"Top": gate}, {"A": 0.1, "B": 0.1}, ccf_groups=PUMPS), states={"A": state})
    result = run(model, case="C")
    assert result.value == pytest.approx(MEMBER)
    assert sets(result.cut_sets) == [["B [independent]"], ["Pumps [A, B]"]]
    assert live_values(model, LiveQuery(case="c")).problems == []


def test_an_initiating_event_that_occurs_gives_a_probability_with_no_ratio():
    base = document({"Top": "+ G H", "G": "* I1 A", "H": "* I2 B"}, {"I1": 3.0, "I2": 1.0, "A": 0.1, "B": 0.2})
    (row,) = run(with_case(base, states={"I1": True}), kind="cases").rows
    assert (row.base.measure, row.cases[0].measure) == ("frequency", "probability")
    assert (row.cases[0].value, row.cases[0].ratio) == (pytest.approx(0.1), None)


def test_a_case_that_cannot_be_applied_spoils_no_other():
    base = document({"Top": "+ A"}, {"A": {"parameter": "q"}}, parameters={"q": {"name": "Q", "value": 0.1}})
    cases = {name: {"name": name, "parameter_values": {"q": value}} for name, value in {"Bad": 7, "Good": 0.3}.items()}
    model = parse_model(base | {"cases": cases})
    bad, good = run(model, kind="cases").rows[0].cases
    assert (bad.value, good.ratio) == (None, pytest.approx(3))
    assert "Under the case 'Bad'" in bad.reason
    live = live_values(model, LiveQuery(case="Bad"))
    assert (live.gates, [problem.element for problem in live.problems]) == ({}, ["Bad"])
    with pytest.raises(InvalidInputError, match="The cases are: Bad, Good"):
        run(model, case="Ugly")


@pytest.mark.parametrize("seed", range(30))
def test_a_group_agrees_with_the_truth_table(seed):
    base = random_document(seed)
    members = random.Random(seed).sample(basic_events(base), 2)
    model = parse_model(base)
    table, (row,) = Table.of(model), run(model, kind="groups", groups=[{"events": members}]).groups
    if not table.value():
        assert (row.raw, row.rrw, row.fussell_vesely) == (None, None, None)
        return
    none_failed = table.value(**dict.fromkeys(members, 0))
    assert row.raw == pytest.approx(table.value(**dict.fromkeys(members, 1)) / table.value())
    assert row.rrw == pytest.approx(table.value() / none_failed if none_failed else math.inf)
    held = sum(table.weight(each) for each in table.cut_sets() if set(each) & set(members))
    assert row.fussell_vesely == pytest.approx(held / sum(map(table.weight, table.cut_sets())))


def test_a_group_of_ccf_members_holds_their_common_failures():
    model = parse_model(document({"Top": "+ G C", "G": "* A B"}, {"A": 0.1, "B": 0.1, "C": 0.02}, ccf_groups=PUMPS))
    result = run(model, kind="groups", groups=[{"events": ["A"]}, {"events": ["A", "B"]}])
    one, both = result.groups
    share = pytest.approx((OWN**2 + COMMON) / (OWN**2 + COMMON + 0.02))
    assert (one.fussell_vesely, one.all_failed, one.none_failed) == (
        share,
        pytest.approx(1 - (1 - MEMBER) * 0.98),
        pytest.approx(0.02),
    )
    assert (both.fussell_vesely, both.all_failed, both.none_failed) == (share, 1, pytest.approx(0.02))


def test_groups_by_pattern_attribute_and_component_type():
    base = document({"Top": "+ P1 P2 V1 V2"}, {"P1": 0.1, "P2": 0.1, "V1": 1e-20, "V2": 0.2})
    base["component_types"] = {"t": {"name": "Pump", "failure": fixed(0.1)}}
    for key, event in base["events"].items():
        event |= {"attributes": {"train": key[1]}} | ({"component_type": "t"} if key[0] == "P" else {})
    model = parse_model(base)

    def groups(*given):
        return {row.name: row for row in run(model, kind="groups", groups=list(given)).groups}

    found = groups({"events": ["V*"]}, {"attribute": "train"}, {"component_type": "Pump"}, {"events": ["V1"]})
    members = {"V*": "V1 V2", "train = 1": "P1 V1", "train = 2": "P2 V2", "Pump": "P1 P2", "V1": "V1"}
    assert {name: " ".join(row.events) for name, row in found.items()} == members
    assert found["V1"].fussell_vesely == pytest.approx(2.5e-20, rel=1e-9, abs=0)
    assert list(groups()) == ["Pump"]
    with pytest.raises(InvalidInputError, match=r"matches 'X\*'"):
        groups({"events": ["X*"]})


def test_dynamic_gates_in_overviews_cases_groups_and_explanations():
    model = with_case(json.loads((DATA / "format-1-dynamic.json").read_text()), states={"s": False})
    result = run(model, explain=1)
    spare = next(row for row in result.importance if row.event == "S")
    (group,) = run(model, kind="groups", groups=[{"events": ["S"]}]).groups
    assert (group.raw, group.rrw, group.fussell_vesely) == pytest.approx((spare.raw, spare.rrw, spare.fussell_vesely))
    (row,) = run(model, kind="cases").rows
    assert (row.base.value, row.cases[0].ratio) == pytest.approx((result.value, 1 / spare.rrw))
    assert [step.name for step in result.explanation.path] == ["Top", "Pumps", "A", "S"]


def test_an_event_that_is_taken_as_failed_has_failed_first():
    rate = {"model": "rate", "rate": 1e-4}
    model = parse_model(document({"Top": "priority-and A B"}, {"A": rate, "B": rate}))
    groups = run(model, kind="groups", groups=[{"events": ["A"]}, {"events": ["B"]}]).groups
    assert {row.name: row.all_failed for row in groups} == {"A": pytest.approx(1 - math.exp(-0.876)), "B": 0}
