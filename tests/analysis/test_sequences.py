"""Event trees and bow-ties, against truth tables and the textbook's answers."""

import itertools
import random

import pytest

from app.analysis.live.queries import LiveQuery
from app.analysis.live.values import live_values
from app.errors import AnalysisError
from tests.analysis.building import document, event, full_tree, random_document, run, sets, warned, with_trees
from tests.analysis.truth import Table
from tests.formats.oracle import holds


@pytest.mark.parametrize("batch", range(2))
@pytest.mark.slow
def test_random_bow_ties(batch):
    for seed in range(batch * 1000, batch * 1000 + 40):
        rng, base = random.Random(seed), random_document(seed, events=6, flags=bool(batch))
        centre, *gates = (rng.choice(list(base["gates"])) for _ in range(rng.randint(2, 4)))
        model = with_trees(base, t=full_tree(gates, {"centre": centre}))
        result, truncated = run(model, kind="sequences"), run(model, kind="sequences", path="cut-off", cutoff=1e-3)
        live, given = live_values(model, LiveQuery(event_tree="t")), Table.of(model, centre).value()

        def table(wanted, model=model, centre=centre):
            return Table.of_function(
                model, lambda s: holds(model, centre, s) and all(holds(model, g, s) == x for g, x in wanted)
            )

        fates = itertools.product((False, True), repeat=len(gates))
        for fate, row, estimate, shown in zip(
            fates, result.sequences, truncated.sequences, live.sequences, strict=True
        ):
            truth = table(list(zip(gates, fate, strict=True)))
            assert row.value == pytest.approx(truth.value(), rel=1e-9, abs=0) == shown.value, seed
            assert sets(row.cut_sets) == (truth.cut_sets() if truth.value() else []), seed
            assert sets(estimate.cut_sets) == truth.cut_sets(1e-3), seed
            assert row.impossible == (truth.value() == 0)
            assert row.conditional == (pytest.approx(truth.value() / given) if given else None)
        assert not given or sum(row.conditional for row in result.sequences) == pytest.approx(1)
        assert sum(row.value for row in result.end_states) == pytest.approx(given)
        for number, barrier in enumerate(result.barriers):
            others = [(gate, True) for at, gate in enumerate(gates) if at != number]
            assert barrier.risk_without == pytest.approx(3 * table(others).value()), seed


def test_two_systems_respects_the_success_branch():
    values = dict(zip("ABCDEFG", (0.02, 0.03, 0.001, 0.05, 0.04, 0.002, 0.01), strict=True))
    base = document({"F1": "+ C F G1 G2", "G1": "* A B", "G2": "* D E", "F2": "+ A F G"}, values)
    result = run(with_trees(base, t=full_tree(["F1", "F2"])), kind="sequences", prime_implicants=True)
    second = result.sequences[1]
    assert sets(second.cut_sets) == [["A"], ["G"]]
    products = {"".join(row.events) + "-" + "".join(row.successes) for row in second.prime_implicants.products}
    assert products == {"A-BCDF", "A-BCEF", "G-ACDF", "G-BCDF", "G-ACEF", "G-BCEF"}
    assert [row.event for row in result.shared_events] == ["A", "F"]
    assert "shared between layers" in result.warnings[0]
    assert any("taken to exist" in convention for convention in result.conventions)


def test_a_frequency_scales_values_and_counts_against_the_cut_off():
    base = document({"G": "+ A B"}, {"A": 0.1, "B": 0.001})
    for path in ("exact", "cut-off"):
        result = run(
            with_trees(base, t=full_tree(["G", 0.5], {"frequency": 20.0})), kind="sequences", cutoff=0.5, path=path
        )
        assert [(row.events, row.value) for row in result.sequences[3].cut_sets] == [(["A", "B1"], pytest.approx(1.0))]
    last = run(with_trees(base, t=full_tree(["G", 0.5], {"frequency": 20.0})), kind="sequences").sequences[3]
    assert (last.measure, last.conditional, last.value) == ("frequency", pytest.approx(0.05045), pytest.approx(1.009))


def test_end_states_add_the_frequencies_of_several_trees():
    trees = {"t": full_tree(["G"], {"frequency": 2.0}), "u": full_tree(["G"], {"frequency": 3.0}, "U")}
    model = with_trees(document({"G": "+ A"}, {"A": 0.1}), **trees)
    harm = run(model, end_state="Harm")
    assert (harm.value, sets(harm.cut_sets)) == (pytest.approx(0.5), [["A", "Start of T"], ["A", "Start of U"]])
    assert run(model, kind="sequences").risk == pytest.approx(1.5)


def test_a_transfer_carries_its_path_and_its_house_events():
    base = document({"G": "+ A", "H": "+ B Switch"}, {"A": 0.1, "B": 0.2})
    base["events"]["Switch"] = {"name": "Switch", "type": "house"}
    first, second = full_tree(["G"]), full_tree(["H"], name="U") | {"initiator": None}
    first["root"]["paths"] = [
        {"state": "success", "transfer": "u"},
        {"state": "failure", "houses": {"Switch": True}, "transfer": "u"},
    ]
    rows = run(with_trees(base, t=first, u=second), kind="sequences").sequences
    assert [(row.name, row.value) for row in rows] == [("S1", pytest.approx(0.72)), ("S2", pytest.approx(0.28))]
    assert sets(rows[1].cut_sets) == [["A"], ["B"]]


def test_branches_with_plain_probabilities_add_up():
    tree = full_tree([0.5])
    shares = {"low": 0.2, "high": 0.3, "success": 0.5}
    tree["root"]["paths"] = [
        {"state": state, "conditions": [], "factors": [share], "sequence": "S1" if state == "success" else "S2"}
        for state, share in shares.items()
    ]
    rows = run(with_trees(document({}, {}), t=tree), kind="sequences").sequences
    assert {row.name: row.value for row in rows} == pytest.approx({"S1": 0.5, "S2": 0.5})
    assert [(row.events, row.value) for row in rows[0].cut_sets] == [(["B0 [high]"], 0.3), (["B0 [low]"], 0.2)]


def test_an_initiating_centre():
    base = document({"Centre": "+ I1 G", "G": "* I2 A", "H": "+ B I1"}, {"A": 0.5, "B": 0.1})
    base["events"] |= {name: event(name, value, type="initiating") for name, value in (("I1", 1.0), ("I2", 4.0))}
    rows = run(with_trees(base, t=full_tree(["H"], {"centre": "Centre"})), kind="sequences").sequences
    assert [(row.value, row.conditional) for row in rows] == [pytest.approx((1.8, 0.6)), pytest.approx((1.2, 0.4))]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda tree: tree["barriers"][0].pop("gate"), "barrier 'B0' is linked to no gate"),
        (lambda tree: tree["root"]["paths"][1].pop("sequence"), "the path where 'B0' fails has no end"),
        (lambda tree: tree["root"]["paths"][1].update(sequence=None, transfer="t"), "transfers form a loop: T -> T"),
    ],
)
def test_an_unfinished_event_tree_is_a_named_problem(change, message):
    change(tree := full_tree(["G"]))
    model = with_trees(document({"G": "+ A"}, {"A": 0.1}), t=tree)
    with pytest.raises(AnalysisError, match=message):
        run(model, kind="sequences")
    assert message in live_values(model, LiveQuery(event_tree="t")).problems[0].message


def test_a_sequence_named_as_an_end_state_keeps_its_own_worth():
    tree = full_tree([0.1, 0.2])
    tree["sequences"][2] |= {"name": "Harm", "end_state": None}
    without = run(with_trees(document({}, {}), t=tree), kind="sequences").barriers[0].outcomes_without
    assert without == pytest.approx({"Safe": 0, "Harm": 0.2, "T: Harm": 0.8})


def test_risk_is_not_called_zero_because_no_cut_set_was_kept():
    model = with_trees(document({}, {}), t=full_tree([0.01, 0.01]))
    result = run(model, kind="sequences", path="cut-off", cutoff=1e-3)
    assert (result.risk, warned(result, "no estimate of the risk")) == (None, True)
    assert [(row.risk_increase, row.risk_ratio) for row in result.barriers] == [(None, None)] * 2
    kept = run(model, kind="sequences", path="cut-off", cutoff=1e-5)
    assert (kept.risk, kept.barriers[0].risk_ratio) == pytest.approx((3e-4, 100))
