"""Where rules, flags and initiating events meet."""

import math

import pytest

from app.analysis.live.queries import LiveQuery
from app.analysis.live.values import live_values
from app.errors import AnalysisError
from tests.analysis.building import document, full_tree, model, operation, run, sets, warned, with_trees


@pytest.mark.parametrize("rule", [{"events": ["F"], "target": "R"}, {"events": ["A", "F"]}])
def test_a_rule_on_a_flag_does_not_scale_other_cut_sets(rule):
    values, causes = {"A": 0.1, "F": 1.0, "C": 1e-3, "R": 0.01}, {"k": {"name": "K", "events": ["A"]}}
    tree = model({"Top": "+ A G", "G": "* F C"}, values, substitutions={"r": {"name": "r", **rule}}, causes=causes)
    result = run(tree)
    assert (result.method, result.value) == ("mcub", pytest.approx(0.1, rel=0.01))
    assert warned(result, "probability 1")
    assert run(tree, kind="mission").mean == pytest.approx(0.1, rel=0.02)
    assert "Top" not in live_values(tree, LiveQuery()).gates
    assert sets(run(tree, kind="common-cause").causes[0].cut_sets) == [["A"]]


def test_an_unfinished_recovery_rule_is_no_delete_term():
    tree = model({"Top": "+ A"}, {"A": 0.1}, substitutions={"r": {"name": "R", "events": ["A"], "draft": True}})
    with pytest.raises(AnalysisError, match="does not say which event to add"):
        run(tree)


def test_a_recovery_rule_does_not_hide_a_common_cause():
    rules, causes = (
        {"r": {"name": "r", "events": ["A", "B"], "target": "R"}},
        {"k": {"name": "K", "events": ["A", "B"]}},
    )
    tree = model({"Top": "* A B"}, dict.fromkeys("ABR", 0.5), substitutions=rules, causes=causes)
    assert run(tree, kind="common-cause").causes[0].count == 1
    assert warned(run(tree), "likely together")


@pytest.mark.parametrize("limit", [{"cutoff": 1e-3}, {"max_order": 1}])
def test_an_exchange_after_truncation_is_not_called_exact(limit):
    rules = {"x": {"name": "x", "events": ["A", "B"], "source": ["A", "B"], "target": "X"}}
    result = run(model({"Top": "+ C G", "G": "* A B"}, dict.fromkeys("ABCX", 0.01), substitutions=rules), **limit)
    assert result.method == "mcub"
    assert warned(result, "after truncation")


def test_an_end_state_is_the_sum_of_its_sequences_under_rules():
    tree = full_tree(["A", "B"])
    tree["root"]["paths"][1] = {"state": "failure", "sequence": "S4"}
    tree["sequences"][1]["end_state"] = "Harm"
    base = document({}, {"A": 0.3, "B": 0.4}, substitutions={"d": {"name": "d", "events": ["A", "B"]}})
    assert run(with_trees(base, t=tree), kind="sequences").risk == pytest.approx(3 * 0.58)


@pytest.mark.parametrize(("interval", "hours"), [(350.4, 8760), (8760 / 26, 8760), (2.4, 24), (0.3, 72)])
def test_rounding_does_not_pass_the_last_test(interval, hours):
    tree = model({"Top": "+ A"}, {"A": {"model": "tested", "rate": 1e-3, "interval": interval}}, mission_time=hours)
    assert run(tree).value == pytest.approx(-math.expm1(-1e-3 * interval))
    assert run(tree, kind="mission").peak == pytest.approx(-math.expm1(-1e-3 * interval))


def test_an_initiating_event_does_not_take_a_failure_rate():
    base = document({"Top": "+ A"}, {"A": {"model": "rate", "rate": 1e-3}})
    base["events"]["A"]["type"] = "initiating"
    with pytest.raises(AnalysisError, match="'A' has no frequency"):
        run(with_trees(base))


def test_a_barrier_that_holds_the_initiator_has_no_worth_and_stops_nothing():
    tree = full_tree(["I", "B"])
    del tree["root"]["paths"][0]
    result = run(with_trees(document({}, {"I": 5.0, "B": 0.1}), t=tree), kind="sequences")
    assert (result.risk, result.barriers) == (pytest.approx(1.5), [])
    assert warned(result, "holds an initiating event")


def test_sequences_of_one_name_are_ored_across_a_transfer():
    first, second = full_tree(["A"]), full_tree(["B"], name="U") | {"initiator": None}
    first["root"]["paths"][0] = {"state": "success", "transfer": "u"}
    rows = run(with_trees(document({}, {"A": 0.3, "B": 0.4}), t=first, u=second), kind="sequences").sequences
    assert [(row.name, row.value) for row in rows] == [("S1", pytest.approx(0.42)), ("S2", pytest.approx(0.58))]


def fork(*shares):
    tree = full_tree([0.5])
    tree["root"]["paths"] = [
        {"state": f"way {n}", "conditions": [], "factors": [share], "sequence": f"S{n}"}
        for n, share in enumerate(shares, 1)
    ]
    return with_trees(document({}, {}), t=tree)


def test_forks_of_plain_probabilities():
    second = run(fork(0.5, 0.3), kind="sequences", prime_implicants=True).sequences[1]
    assert second.prime_implicants.total == pytest.approx(0.3)
    assert warned(run(fork(0.9, 0.5), kind="sequences"), "sum to 1.4")


def test_risk_is_not_given_without_all_its_end_states():
    trees = {"t": full_tree(["A"], {"frequency": 2.0}), "u": full_tree(["A"], name="U")}
    trees["t"]["sequences"][0]["end_state"] = None
    assert run(with_trees(document({}, {"A": 0.1}), **trees), kind="sequences").risk is None


def test_a_frequency_of_zero_makes_sequences_impossible():
    result = run(with_trees(document({}, {"A": 0.1}), t=full_tree(["A"], {"frequency": 0.0})), kind="sequences")
    assert [(row.impossible, row.count, row.conditional) for row in result.sequences] == [
        (True, 0, 0.9),
        (True, 0, 0.1),
    ]


def test_what_is_passed_over_is_warned_of():
    groups = {"g": {"name": "G", "model": "beta", "members": ["A", "B"], "factors": [0.1]}}
    uneven = model({"Top": "+ B"}, {"A": 0.01, "B": operation("lognormal-deviate", 0.01, 10, 0.95)}, ccf_groups=groups)
    assert warned(run(uneven, kind="uncertainty"), "failure data of 'A'")
    dependencies = {"d": {"name": "Pair", "events": ["H1", "H2"], "levels": ["complete"]}}
    larger = model({"Top": "* H1 H2 H3"}, dict.fromkeys(["H1", "H2", "H3"], 0.1), dependencies=dependencies)
    assert warned(run(larger, kind="recovery", recovery="H*"), "change nothing: Pair")
    flagged = with_trees(document({"G": "+ A I"}, {"A": 0.1, "I": 1.0}), t=full_tree(["G"], {"frequency": 2.0}))
    assert warned(run(flagged, kind="sequences"), "other initiating events")


def test_a_saturated_rate_is_no_house_event_over_the_mission():
    tree = model({"Top": "* A B"}, {"A": {"model": "rate", "rate": 0.005}, "B": 0.1})
    assert run(tree, kind="mission", flags_as_houses=True).values[0] == 0


def test_an_exchange_revives_a_sequence_that_is_zero_without_it():
    rules = {"x": {"name": "x", "events": ["A", "B"], "source": ["B"], "target": "R"}}
    tree = with_trees(document({}, {"A": 0.05, "B": 0.0, "R": 0.9}, substitutions=rules), t=full_tree(["A", "B"]))
    for row in (run(tree, sequence="S4"), run(tree, kind="sequences").sequences[3]):
        assert (row.value, row.method, row.impossible) == (pytest.approx(0.045), "mcub", False)


def test_an_end_state_of_mixed_units_is_refused_even_if_one_part_absorbs_the_other():
    trees = {"t": full_tree(["A"], {"frequency": 20.0}), "u": full_tree(["A"], name="U")}
    with pytest.raises(AnalysisError, match="'Harm' mixes frequencies and probabilities"):
        run(with_trees(document({}, {"A": 0.1}), **trees), end_state="Harm")


def test_a_worth_of_mixed_units_is_left_out_and_stops_nothing():
    first, second = full_tree(["A", "A"], {"frequency": 2.0}), full_tree(["B"], name="U")
    for sequence in first["sequences"]:
        sequence["end_state"] = "Harm" if sequence["name"] == "S2" else None
    second["sequences"][0]["end_state"] = None
    result = run(with_trees(document({}, {"A": 0.1, "B": 0.2}), t=first, u=second), kind="sequences")
    assert (result.risk, result.barriers) == (pytest.approx(0.6), [])
    assert warned(result, "'Harm' would mix")


def test_an_end_state_of_zero_is_impossible_without_its_cut_sets():
    result = run(with_trees(document({}, {"A": 0.0}), t=full_tree(["A"])), kind="sequences", cut_sets=False)
    assert [row.impossible for row in result.end_states] == [False, True]


def test_a_rule_that_cannot_see_an_event_says_so():
    rules = {"r": {"name": "r", "events": ["A", "F"], "target": "R"}}
    tree = model({"Top": "* A F"}, {"A": 0.05, "F": 1.0, "R": 0.1}, substitutions=rules)
    assert warned(run(tree, flags_as_houses=True), "Rules do not see 'F'")
    assert not warned(run(tree), "Rules do not see")


def test_a_delete_term_that_rules_out_a_common_failure_says_so():
    groups = {"g": {"name": "G", "model": "beta", "members": ["A", "B"], "factors": [0.1]}}
    rules = {"d": {"name": "d", "events": ["A", "B"]}}
    tree = model({"Top": "* A B"}, {"A": 0.01, "B": 0.01}, ccf_groups=groups, substitutions=rules)
    assert warned(run(tree), "rules out G [A, B]")


def test_an_estimate_that_was_cut_off_is_not_called_complete():
    tree = model({"Top": "+ G H", "G": "* A -F", "H": "* A B"}, {"A": 0.01, "B": 0.01, "F": 1.0})
    result = run(tree, path="cut-off", cutoff=1e-3)
    assert (result.value, result.complete) == (0, False)


def test_a_frequency_that_a_flag_hides_is_warned_of():
    tree = model({"Top": "+ G H", "G": "* I A B", "H": "* B -F"}, {"I": 2.0, "A": 0.1, "B": 0.1, "F": 1.0})
    assert warned(run(tree), "may be a frequency")
    assert run(tree, flags_as_houses=True).value == pytest.approx(0.02)
