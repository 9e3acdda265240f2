"""Dynamic gates, against a chain of every state, an independent simulation, and closed forms."""

import math
import re

import pytest
from scipy import integrate

from app.analysis.dynamic import translation
from app.analysis.live.queries import LiveQuery
from app.analysis.live.values import live_values
from app.errors import AnalysisError
from app.model.dynamic.parts import DynamicParts
from app.model.dynamic.static_bound import static_bound
from app.model.problems import find_problems
from app.model.validation import parse_model, validate
from tests.analysis.building import document, full_tree, operation, run, sets, warned, with_trees
from tests.analysis.dynamic_truth import Game, chance_of, random_dynamic_document
from tests.formats.oracle import holds

OPEN = "leaves the order of some failures open"


def rate(value=1e-3):
    return {"model": "rate", "rate": value}


def drawn(gates, values=None, cold="", **rest):
    """Events that `values` leaves out fail at 1e-3 an hour, over 1,000 hours."""
    names = {word.lstrip("-") for text in gates.values() for word in text.split()[1:]} - gates.keys()
    made = document(gates, {name: rate() for name in sorted(names)} | (values or {}), mission_time=1000) | rest
    for name in cold.split():
        made["events"][name]["dormancy"] = 0
    return made


def dynamic(*arguments, **more):
    return parse_model(drawn(*arguments, **more))


def erlang(stages, exposure):
    return math.fsum(math.exp(-exposure) * exposure**k / math.factorial(k) for k in range(stages, stages + 60))


def failed(*keys):
    return lambda down: all(key in down for key in keys)


@pytest.mark.parametrize("batch", range(4))
@pytest.mark.slow
def test_random_trees_agree_with_the_chain_of_every_state(batch):
    compared = 0
    for seed in range(30 * batch, 30 * batch + 30):
        made = parse_model(random_dynamic_document(seed))
        assert find_problems(made) == [], seed
        truth, result = Game(made).exact(1000), run(made, top="Top")
        value, bound = chance_of(truth, failed("Top")), static_bound(made)
        validate(bound)
        assert all(
            holds(bound, "Top", state.failed & made.events.keys()) for state, _, _ in truth if "Top" in state.failed
        )
        if warning := next((each for each in result.warnings if OPEN in each), None):
            assert float(re.findall(r"it is (\S+)\.$", warning)[0]) * (1 - 1e-5) <= value <= result.value + 1e-12, seed
            continue
        compared += 1
        assert (result.value, result.method) == (pytest.approx(value, rel=1e-8, abs=1e-14), "exact"), seed
        assert (result.failure_frequency or 0) == pytest.approx(chance_of(truth, failed("Top"), 2), abs=1e-13), seed
        if not any(gate.type == "functional-dependency" for gate in made.gates.values()):
            live = live_values(made, LiveQuery(), seconds=1).gates
            assert {key: each.value for key, each in live.items()} == pytest.approx(
                {key: chance_of(truth, failed(key)) for key in live}, abs=1e-12
            ), seed
            assert "Top" in live
    assert compared > 20


def test_random_trees_agree_with_an_independent_simulation():
    for seed in range(200, 216):
        made = parse_model(random_dynamic_document(seed))
        result, seen = run(made, top="Top", cut_sets=False), Game(made).simulated(1000, 500, seed)["Top"]
        margin = 4 * math.sqrt(max(result.value * (1 - result.value), 1e-3) / 500)
        assert seen <= result.value + margin, seed
        assert warned(result, OPEN) or seen >= result.value - margin, seed


@pytest.mark.slow
def test_sequences_over_gates_that_depend_on_each_other():
    for seed in range(300, 325):
        base = random_dynamic_document(seed)
        barriers = [
            key for key, gate in base["gates"].items() if gate["type"] in ("spare", "priority-and", "priority-or")
        ]
        made = with_trees(base, t=full_tree(asked := [*barriers[:2], "E0"]))
        result, truth = run(made, kind="sequences"), Game(made).exact(1000)
        for number, row in enumerate([] if warned(result, OPEN) else result.sequences):
            wanted = [bit == "1" for bit in f"{number:0{len(asked)}b}"]
            value = chance_of(truth, lambda down: [key in down for key in asked] == wanted)  # noqa: B023
            assert row.value == pytest.approx(value, abs=1e-12), seed
            assert row.count or value < 1e-12, seed


def test_a_tiny_value_keeps_its_digits():
    made = dynamic({"Top": "spare A S T"}, {name: rate(1e-9) for name in "AST"}, cold="S T")
    assert run(made).value == pytest.approx(erlang(3, 1e-6), rel=1e-12, abs=0)


def test_rates_far_apart_over_a_long_time():
    result = run(dynamic({"Top": "spare A S"}, {"A": rate(10.0), "S": rate(1e-6)}, cold="S"), kind="mission")
    assert result.mttf == pytest.approx(1e6 + 0.1, rel=1e-9)
    assert result.values[-1] == pytest.approx(-math.expm1(-1e-6 * 999.9), rel=1e-7)


def test_many_units_with_shared_spares_are_solved_as_one_small_chain():
    units = {f"U{n}": f"spare P{n} S1 S2 S3" for n in range(40)}
    made = dynamic({**units, "Top": "+ X " + " ".join(units)}, {"X": 0.0}, cold="S1 S2 S3", mission_time=10)
    assert run(made, cut_sets=False).value == pytest.approx(erlang(4, 0.4), rel=1e-9)


def test_independent_parts_are_solved_apart_and_static_logic_stays_outside():
    repaired = {"model": "repairable", "rate": 1e-3, "repair_time": 10}
    gates = {"L": "spare A S", "R": "spare B S", "P": "priority-and C D", "X": "+ L Y", "Z": "+ R P", "Top": "* X Z"}
    made = dynamic(gates, {"Y": repaired})
    assert sorted(sorted(part.outputs) for part in DynamicParts(made).parts) == [["L", "R"], ["P"]]
    assert run(made).method == "exact"


def test_a_dependency_outside_any_order_is_static_even_in_a_circle():
    gates = {"D1": "functional-dependency A B", "D2": "functional-dependency B A", "D3": "functional-dependency T A"}
    base = drawn({**gates, "Top": "* D1 A B"}, {"A": 0.1, "B": 0.2, "T": 0.5})
    base["gates"]["D3"]["probability"] = 0.4
    result = run(parse_model(base), top="Top")
    assert (result.value, result.method) == (pytest.approx(1 - 0.9 * 0.8 * 0.8), "exact")
    assert sets(result.cut_sets) == [["A"], ["B"], ["D3 [takes effect]", "T"]]


def test_an_open_order_gives_the_worse_value_and_names_both():
    gates = {"D": "functional-dependency T A B", "Top": "priority-and A B"}
    result = run(dynamic(gates, {"A": rate(0), "B": rate(0)}), top="Top")
    assert result.value == pytest.approx(1 - math.exp(-1))
    assert warned(result, "is 0.632121. With the other order it is 0.")


def test_a_spare_that_fails_to_start_and_a_dependency_with_a_probability():
    base = drawn({"Standby": "+ Start S", "D": "functional-dependency T S", "Top": "spare A Standby"}, cold="S")
    base["events"] |= {"Start": {"name": "Start", "failure": {"model": "probability", "probability": 0.1}}}
    base["events"]["T"]["failure"] = {"model": "probability", "probability": 0.5}
    base["gates"]["D"]["probability"] = 0.4
    assert run(parse_model(base), top="Top").value == pytest.approx(0.28 * erlang(1, 1) + 0.72 * erlang(2, 1))


def test_importance_averages_flights_and_uncertainty():
    made = dynamic({"Pumps": "spare A S", "Top": "+ Pumps V"}, {"V": 0.1}, cold="S")
    result, pumps = run(made), erlang(2, 1)
    rows = {row.event: row for row in result.importance}
    assert sorted(rows) == ["A", "S", "V"]
    assert (rows["V"].birnbaum, rows["A"].birnbaum) == pytest.approx((1 - pumps, 0.9 * erlang(1, 1)))
    assert (sets(result.cut_sets), warned(result, "lose the order")) == ([["A", "S"], ["V"]], True)
    assert result.expected_failures == pytest.approx(0.9 * pumps)
    mean = integrate.quad(lambda x: erlang(2, x), 0, 1)[0]
    assert run(made, top="Pumps", basis="average").value == pytest.approx(mean)
    assert run(made, top="Pumps", basis="flight", flight_time=5).value == pytest.approx(erlang(2, 5e-3) / 5)
    shared = {"p": {"name": "Rate", "value": operation("uniform-deviate", 0.0, 1e-3)}}
    uncertain = dynamic({"Top": "spare A S"}, dict.fromkeys("AS", rate({"parameter": "p"})), "S", parameters=shared)
    assert run(uncertain, kind="uncertainty", samples=400).mean == pytest.approx(mean, rel=2e-3)


@pytest.mark.parametrize(
    ("gates", "values", "expected"),
    [
        ({"Top": "* A B"}, {}, 1500),
        ({"Top": "spare A S"}, {}, 1500),
        ({"P": "spare A S", "Top": "+ P B"}, {}, 2000 / 3),
        ({"Top": "priority-and A B"}, {}, math.inf),
        ({"Top": "* A B"}, {"B": 0.5}, math.inf),
        (
            {"Top": "+ A"},
            {"A": {"model": "weibull", "scale": 100, "shape": 12, "shift": 7}},
            7 + 100 * math.gamma(13 / 12),
        ),
        ({"Top": "+ A"}, {"A": {"model": "repairable", "rate": 1e-3, "repair_time": 1}}, None),
        ({"Top": "* A -B"}, {}, None),
    ],
)
def test_the_mean_time_to_failure(gates, values, expected):
    assert run(dynamic(gates, values), kind="mission").mttf == (expected and pytest.approx(expected, rel=1e-7))


@pytest.mark.slow
def test_a_weibull_spare_is_simulated_and_ages_only_in_use():
    law = {"model": "weibull", "scale": 20_000, "shape": 2}
    made = dynamic({"Top": "spare A S"}, {"A": law, "S": law}, cold="S")
    first = lambda t: 2 * t / 20_000**2 * math.exp(-((t / 20_000) ** 2))  # noqa: E731
    truth = integrate.quad(lambda t: first(t) * -math.expm1(-(((1000 - t) / 20_000) ** 2)), 0, 1000)[0]
    result = run(made)
    low, high = result.interval
    assert (result.method, result.value, warned(result, "simulated")) == ("sampled", run(made).value, True)
    assert abs(result.value - truth) < high - low < 0.05 * truth
    mission = run(made, kind="mission")
    assert mission.method == "sampled"
    assert abs(mission.mttf - 40_000 * math.gamma(1.5)) < mission.mttf_interval[1] - mission.mttf_interval[0] < 400
    with pytest.raises(AnalysisError, match="no exact value"):
        run(made, path="exact")
    live = live_values(made, LiveQuery())
    assert (live.gates, live.out_of_budget) == ({}, True)


@pytest.mark.slow
def test_the_intervals_of_chains_past_the_budget_hold_the_exact_values(monkeypatch):
    models = [parse_model(random_dynamic_document(seed) | {"mission_time": 50}) for seed in range(400, 440)]
    exact = [run(made, top="Top", cut_sets=False) for made in models]
    monkeypatch.setattr(translation, "CHAIN_STEPS", 1)
    monkeypatch.setattr("app.analysis.dynamic.simulation._MOST_HISTORIES", 8000)
    pairs = [(run(made, top="Top", cut_sets=False), each) for made, each in zip(models, exact, strict=True)]
    held = [a.interval[0] <= b.value <= a.interval[1] for a, b in pairs if a.interval and not warned(b, OPEN)]
    assert len(held) > 25
    assert sum(held) >= 0.85 * len(held)


@pytest.mark.parametrize(
    ("gates", "values", "message"),
    [
        (
            {"Top": "spare A S"},
            {"S": {"model": "tested", "rate": 1e-3, "interval": 9}},
            "'Top' cannot take 'S', which is rep",
        ),
        ({"Top": "priority-or A -B"}, {}, "'Top' cannot take the NOT gate"),
        ({"D": "functional-dependency I A", "Top": "+ A"}, {"I": 2}, "'D' cannot take the initiating event 'I'"),
        ({"G": "+ B", "D": "functional-dependency T A G", "Top": "+ A"}, {}, "'D' can fail only events"),
        ({"D": "sequence A B", "Top": "* A B"}, {"A": 0.1}, "'D' cannot take 'A', which has no failure rate"),
        ({"L": "spare A S", "R": "spare A T", "Top": "* L R"}, {}, "starts with 'A'"),
        ({"G": "+ A X", "H": "+ B X", "L": "spare G S", "R": "spare H S", "Top": "* L R"}, {}, "both hold 'X'"),
        ({"D": "sequence A B", "Top": "+ D"}, {}, "'Top' has no inputs"),
    ],
)
def test_what_a_dynamic_gate_cannot_take_is_a_named_problem(gates, values, message):
    made = dynamic(gates, values)
    assert any(message in problem.message for problem in find_problems(made))
    assert "Top" not in live_values(made, LiveQuery()).gates
    with pytest.raises(AnalysisError, match=message):
        run(made, top="Top")


@pytest.mark.parametrize("other", [0.2, {"model": "repairable", "rate": 1e-3, "repair_time": 10}])
def test_a_priority_and_over_what_has_no_time_of_failure_stays_an_and(other):
    result = run(dynamic({"Top": "priority-and A B"}, {"B": other}))
    assert result.value == run(dynamic({"Top": "* A B"}, {"B": other})).value
    assert warned(result, "computed as AND")


def test_a_priority_and_keeps_its_value_where_a_house_event_is_its_condition():
    base = drawn({"Top": "priority-and A H"})
    base["events"]["H"] = {"name": "H", "type": "house", "state": True}
    result = run(parse_model(base))
    assert (result.value, warned(result, "computed as AND")) == (pytest.approx(erlang(1, 1)), True)


def test_static_analyses_use_the_bound_and_say_so():
    result = run(dynamic({"L": "spare A S", "R": "spare B S", "Top": "+ L"}), kind="working", top="Top")
    assert sets(result.cut_sets) == [["A", "B"], ["A", "S"]]
    assert warned(result, "needs static logic")


def test_what_if_fails_events_one_after_another():
    gates = {"L": "spare A S", "R": "spare B S", "D": "functional-dependency T B", "Q": "sequence X Y"}
    made = dynamic({**gates, "P": "priority-and A X", "Top": "+ L R P D"})

    def played(order):
        return live_values(made, LiveQuery(top="Top", failed=list(order))).what_if

    assert (played("A").in_use, played("A").tripped) == ({"L": "S", "R": "B"}, [])
    assert (played("AB").tripped, played("BA").tripped) == (["R", "Top"], ["L", "Top"])
    assert (played("TA").brought_down, played("TA").in_use) == (["B"], {"R": "S"})
    assert (played("AX").cut_set, played("XA").cut_set, played("YX").forbidden) == (True, False, ["Y"])
    after_a = live_values(made, LiveQuery(top="Top", failed=["A"])).gates
    assert (after_a["L"].value, after_a["R"].value) == pytest.approx((erlang(1, 1), 1 - math.exp(-2)))
