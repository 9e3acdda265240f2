import json
import math
import random
from itertools import product

import pytest

from app.analysis.live.queries import LiveQuery
from app.analysis.live.values import live_values
from app.analysis.questions.lopa.criteria import gap
from app.errors import AnalysisError, InvalidInputError
from app.examples import load_example
from app.model.bow_tie.findings import findings_of
from app.model.problems import find_problems
from app.model.validation import parse_model
from tests.bow_ties.drawn import bow_tie, run


def random_bow_tie(rng):
    """Barriers stand on several lines and on both sides. Some share events, or fail with a threat."""
    names, parts = ["A", "B", "C", "D", "E"], ["x", "y", "z"]
    threats = {name: rng.sample(names, rng.randint(0, 3)) for name in ["T1", "T2", "T3"][: rng.randint(1, 3)]}
    ends = {name: rng.sample(names, rng.randint(0, 2)) for name in ["Fire", "Spill"]}
    used = sorted({name for line in [*threats.values(), *ends.values()] for name in line})
    trees = {
        name: rng.sample(parts, 2) + ([rng.choice(list(threats))] if rng.random() < 0.3 else [])
        for name in used
        if rng.random() < 0.5
    }
    basic = sorted({*used, *(each for inputs in trees.values() for each in inputs)} - trees.keys() - threats.keys())
    values = {name: rng.uniform(0.05, 0.6) for name in basic} | {name: rng.uniform(0.1, 3) for name in threats}
    return threats, ends, values, trees, basic


def by_truth_table(threat, barriers, values, trees, basic):
    """How often this threat occurs and all these barriers fail."""
    total = 0.0
    for states in product([False, True], repeat=len(basic)):
        failed = {threat, *(name for name, state in zip(basic, states, strict=True) if state)}
        if all(failed.intersection(trees.get(name, [name])) for name in barriers):
            total += math.prod(values[name] if name in failed else 1 - values[name] for name in basic)
    return values[threat] * total


@pytest.mark.parametrize("seed", range(40))
def test_bow_ties_with_shared_barriers_agree_with_truth_tables(seed):
    threats, ends, values, trees, basic = random_bow_tie(random.Random(seed))

    def scenarios(end, without=()):
        lines = {name: {*line, *ends[end]} - set(without) for name, line in threats.items()}
        return [by_truth_table(name, line, values, trees, basic) for name, line in lines.items()]

    model = parse_model(bow_tie(threats, ends, values, trees))
    live = live_values(model, LiveQuery(event_tree="e", lopa=True), seconds=5)
    for sheet in (run(model), live.lopa):
        assert [row.name for row in sheet.consequences] == list(ends)
        for row in sheet.consequences:
            assert row.value == pytest.approx(sum(scenarios(row.name)))
            assert [each.value for each in row.scenarios] == pytest.approx(scenarios(row.name))
            assert row.unmitigated == pytest.approx(sum(values[name] for name in threats))
            for each in row.scenarios:
                assert each.shared_events or each.value == pytest.approx(each.product)
    expected = {end: sum(scenarios(end)) for end in ends}
    assert {row.sequence[2:]: row.value for row in live.sequences} == pytest.approx(expected)
    sequences = run(model, "sequences")
    assert {row.name: row.value for row in sequences.end_states} == pytest.approx(expected)
    assert {row.name: row.value for row in run(model, "overview").end_states} == pytest.approx(expected)
    assert run(model, "cut-sets", end_state="Fire").value == pytest.approx(expected["Fire"])
    assert sorted(row.name for row in sequences.barriers) == sorted(each.name for each in model.barriers.values())
    for row in sequences.barriers:
        assert row.outcomes_without == pytest.approx({end: sum(scenarios(end, [row.name])) for end in ends})


def test_a_bow_tie_with_no_numbers_has_no_problems_until_it_gains_one():
    threats, ends = {"Overfill": ["Alarm"], "Impact": []}, {"Fire": ["Foam"]}
    assert find_problems(parse_model(bow_tie({}, {}))) == []
    assert find_problems(parse_model(bow_tie(threats, ends))) == []
    begun = parse_model(bow_tie(threats, ends, {"Overfill": 0.1}))
    assert {problem.element for problem in find_problems(begun)} == {"Alarm", "Impact", "Foam"}
    [row] = live_values(begun, LiveQuery(lopa=True)).lopa.consequences
    assert (row.value, row.product, row.rrf, row.scenarios[0].frequency) == (None, None, None, 0.1)
    with pytest.raises(AnalysisError, match="has no"):
        run(begun)


def test_findings_need_no_numbers():
    trees = {"Alarm": ["Gauge", "Power"], "Trip": ["Power", "Overfill"]}
    document = bow_tie({"Overfill": ["Alarm", "Trip"], "Flood": ["Pump"], "Impact": []}, {"Fire": []}, trees=trees)
    document["barriers"]["bPump"]["degradations"] = [{"id": "d", "name": "flood"}]
    assert [finding.message for finding in findings_of(parse_model(document), "e")] == [
        "The threat 'Overfill' itself defeats 'Trip'",
        "The threat 'Flood' itself defeats 'Pump'",
        "'Impact' has no barrier",
        "'Fire' has no barrier",
        "'Alarm' and 'Trip' share 'Power'",
    ]


def test_common_test_dates_make_the_product_too_low():
    tested = {"model": "tested", "rate": 1e-6, "interval": 8760}
    document = bow_tie({"T": ["A", "B"]}, {"Fire": []}, {"T": 1, "A": tested, "B": tested}) | {"basis": "average"}
    result = run(document)
    [row] = result.consequences
    # (λT)² / 3 against (λT / 2)².
    assert (row.value, row.product) == pytest.approx((0.00876**2 / 3, 0.00876**2 / 4), rel=0.01)
    assert row.scenarios[0].tested_together == ["A", "B"]
    assert "common test dates" in result.warnings[0]


def test_common_causes_reach_preventive_barriers():
    document = bow_tie({"T": ["A", "B"]}, {"Fire": []}, {"T": 1, "A": 0.01, "B": 0.01})
    document["ccf_groups"] = {"g": {"name": "Pair", "model": "beta", "members": ["A", "B"], "factors": [0.1]}}
    result = run(document)
    assert result.consequences[0].value == pytest.approx(0.001 + 0.999 * 0.009**2)
    assert result.findings == ["'Fire' has no barrier", "'A' and 'B' share the CCF group 'Pair'"]


def test_importance_reaches_preventive_barriers():
    document = bow_tie({"T": ["A"], "U": ["B"]}, {"Fire": ["C"]}, {"T": 3, "U": 1, "A": 0.1, "B": 0.1, "C": 0.5})
    shares = {row.event: row.fussell_vesely for row in run(document, "cut-sets", end_state="Fire").importance}
    assert (shares["A"], shares["B"], shares["C"]) == pytest.approx((0.75, 0.25, 1))


def test_two_bow_ties_that_share_a_threat_and_a_consequence_count_it_once():
    document = bow_tie({"T": ["A"]}, {"Fire": ["B"]}, {"T": 2, "A": 0.1, "B": 0.5})
    document["gates"]["OTHER"] = {"name": "OTHER", "type": "or", "inputs": ["T"]}
    first = document["event_trees"]["e"]
    document["event_trees"]["f"] = first | {"name": "Pump", "initiator": {"name": "Other", "centre": "OTHER"}}
    [row] = run(document).consequences
    assert (row.value, row.product) == pytest.approx((1.0, 1.1))
    assert run(document, "overview").end_states[0].value == pytest.approx(1.0)
    assert [barrier.name for barrier in run(document, "sequences").barriers] == ["A", "B"]


def test_a_common_cause_can_fail_barriers_on_both_sides():
    document = bow_tie({"T": ["A"]}, {"Fire": ["B"]}, {"T": 1, "A": 0.1, "B": 0.5})
    document["causes"] = {"c": {"name": "Flood", "category": "Flood", "events": ["A", "B"]}}
    [row] = run(document, "common-cause", end_state="Fire").causes
    assert [sorted(each.events) for each in row.cut_sets] == [["A", "B", "T"]]


def test_a_centre_taken_as_a_frequency_gives_each_threat_one():
    rate = {"model": "repairable", "rate": 1e-5, "repair_time": 1e-3}
    document = bow_tie({"T": ["A"], "U": []}, {"Fire": ["B"]}, {"T": rate, "U": rate, "A": 0.1, "B": 0.5})
    for name in "TU":
        document["events"][name]["type"] = "basic"
    document["event_trees"]["e"]["initiator"]["measure"] = "frequency"
    [row] = run(document).consequences
    assert [each.frequency for each in row.scenarios] == pytest.approx([0.0876, 0.0876])
    assert (row.value, row.product, row.unmitigated) == pytest.approx((0.0876 * 0.55, 0.0876 * 0.55, 0.1752))


def test_a_stored_bow_tie_is_not_held_against_a_frequency():
    document = load_example("pressure-tank").to_json()
    document["end_states"]["rupture"]["tolerable"] = 1e-5
    result = run(document)
    row = result.consequences[-1]
    assert row.value == pytest.approx((1 - 0.98 * 0.997) * (1 - 0.999 * 0.99 * 0.981) * 0.26)
    assert (row.measure, row.rrf) == ("probability", None)
    assert any("cannot be held against a frequency" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("rrf", "sil"), [(0, 0), (1, 0), (10, 0), (10.001, 1), (100 + 1e-8, 1), (101, 2), (1e5, 4), (2e5, 5)]
)
def test_the_required_sil(rrf, sil):
    found = gap(rrf * 1e-5, 1e-5)
    assert (found.required_sil, found.redesign) == (sil, sil > 4)
    assert found.required_pfd == (pytest.approx(1 / rrf) if rrf > 1 else None)


def with_matrix(document):
    bands = [("Rare", 1e-4, "acceptable"), ("Seldom", 1e-2, "tolerable"), ("Often", None, "intolerable")]
    matrix = {
        "name": "Site",
        "categories": [{"id": "people", "name": "People"}],
        "severities": ["Minor", "Major"],
        "likelihoods": [{"name": name, "up_to": top, "ratings": ["acceptable", worse]} for name, top, worse in bands],
        "criterion": {"constant": 1e-2, "slope": 2},
    }
    return json.loads(json.dumps(document)) | {"risk_matrices": {"m": matrix}}


def test_the_matrix_and_the_fn_curve():
    document = with_matrix(
        bow_tie({"T": ["A"]}, {"Fire": ["I"], "Blast": ["I", "B"]}, {"T": 1, "A": 0.01, "I": 0.1, "B": 0.2})
    )
    document["barriers"]["bI"]["modifier"] = True
    document["end_states"]["Fire"] |= {"fatalities": 1, "harm": {"people": 2}}
    document["end_states"]["Blast"] |= {"fatalities": 10}
    result = run(document)
    fire = result.consequences[0]
    [harm] = fire.harm
    assert fire.unmitigated == pytest.approx(0.1)
    assert (harm.before.rating, harm.after.rating, harm.after.likelihood) == ("intolerable", "tolerable", 2)
    assert [(point.fatalities, point.met) for point in result.fn_curve] == [(1, True), (10, False)]
    assert [point.frequency for point in result.fn_curve] == pytest.approx([1.2e-3, 2e-4])
    assert parse_model(document).risk_matrices["m"].band_of(0.1 * 0.1) == 2


def test_without_numbers_the_matrix_shows_what_was_judged():
    document = with_matrix(bow_tie({"T": ["A"]}, {"Fire": []}))
    document["end_states"]["Fire"] |= {"fatalities": 1, "harm": {"people": 2}, "likelihood_after": 1}
    sheet = live_values(parse_model(document), LiveQuery(lopa=True)).lopa
    [harm] = sheet.consequences[0].harm
    assert (harm.before, harm.after.rating, harm.after.judged, sheet.fn_curve) == (None, "acceptable", True, [])


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda model: model["barriers"].pop("bB"), "its barrier 'bB' is not defined"),
        (lambda model: model["end_states"].clear(), "its consequence 'Fire' is not defined"),
        (lambda model: model["barriers"]["bA"].update(gate="x"), "Barrier 'A': its gate 'x'"),
        (lambda model: model["risk_matrices"]["m"]["severities"].pop(), "one rating for each severity"),
        (lambda model: model["risk_matrices"]["m"]["likelihoods"].reverse(), "higher than the one before"),
    ],
)
def test_what_no_bow_tie_may_hold(spoil, message):
    document = with_matrix(bow_tie({"T": ["A"]}, {"Fire": ["B"]}))
    spoil(document)
    with pytest.raises(InvalidInputError, match=message):
        parse_model(document)
