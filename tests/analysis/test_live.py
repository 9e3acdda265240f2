"""The editor's live values and what-if."""

import random

import pytest

from app.analysis.live import kept_diagrams
from app.analysis.live.queries import LiveQuery
from app.analysis.live.values import live_values
from app.model.logic import gates_under
from app.model.validation import parse_model
from tests.analysis.building import document, model, random_model, run
from tests.analysis.truth import Table
from tests.formats.oracle import holds


def test_every_gate_of_random_trees():
    for seed in range(120):
        rng, tree = random.Random(seed), random_model(seed, events=6, flags=seed % 2)
        names = [name for name in tree.events if name != "House"]
        working, *failed = rng.sample(names, rng.randint(1, len(names)))
        plain, what_if = (
            live_values(tree, query) for query in (LiveQuery(), LiveQuery(top="Top", failed=failed, working=[working]))
        )
        for gate in tree.gates:
            table = Table.of(tree, gate)
            assert plain.gates[gate].value == pytest.approx(table.value(), rel=1e-9, abs=0), seed
            assert what_if.gates[gate].value == pytest.approx(table.value(**{working: 0}, **dict.fromkeys(failed, 1)))
        verdict, held = what_if.what_if, [each for each in Table.of(tree).cut_sets() if set(each) <= set(failed)]
        assert set(verdict.tripped) == {gate for gate in gates_under(tree, ["Top"]) if holds(tree, gate, set(failed))}
        assert (sorted(verdict.holds), verdict.minimal) == (held, held == [sorted(failed)]), seed


def test_what_is_unfinished_or_mixed_has_no_value():
    gates = {"Top": "+ G H", "G": "* A B", "H": "+ A C", "Empty": "+", "F": "* I A", "Mixed": "+ F B"}
    draft = document(gates, {"A": 0.1, "B": 0.2, "C": 0.3, "I": 3.0})
    del draft["events"]["C"]["failure"]
    live = live_values(parse_model(draft), LiveQuery())
    assert {key: (round(each.value, 9), each.measure) for key, each in live.gates.items()} == {
        "G": (0.02, "probability"),
        "F": (0.3, "frequency"),
    }
    assert {problem.element for problem in live.problems} == {"C", "Empty", "Mixed"}


def tangled(width):
    names = [f"E{n}" for n in range(90)]
    gates = {f"G{n}": "+ " + " ".join(names[(n * 17 + k * k * (n + 1)) % 90] for k in range(width)) for n in range(60)}
    return model({"Top": "* " + " ".join(gates), **gates}, dict.fromkeys(names, 0.1)), gates


def test_elimination_gives_a_value_that_the_bdd_does_not_reach():
    tree, _ = tangled(4)
    live = live_values(tree, LiveQuery(), 0.002)
    assert not live.out_of_budget
    assert live.gates["Top"].value == pytest.approx(run(tree, cut_sets=False).value, rel=1e-12, abs=0)


def test_what_does_not_fit_the_budget_is_left_out():
    tree, gates = tangled(8)
    live = live_values(tree, LiveQuery(), 0.002)
    assert live.out_of_budget
    assert live.gates.keys() == gates.keys()


def test_the_diagram_is_kept_while_only_numbers_change(monkeypatch):
    built, build = [], kept_diagrams.build_bdd
    monkeypatch.setattr(kept_diagrams, "build_bdd", lambda *arguments: built.append(1) or build(*arguments))
    kept_diagrams._kept.clear()

    def top(kind, chance):
        events = {name: {"name": name, "failure": {"model": "probability", "probability": chance}} for name in "AB"}
        tree = {"name": "", "events": events, "gates": {"T": {"name": "T", "type": kind, "inputs": ["A", "B"]}}}
        return live_values(parse_model(tree), LiveQuery()).gates["T"].value, len(built)

    assert [top("or", 0.5), top("or", 0.25), top("and", 0.25)] == [(0.75, 1), (0.4375, 1), (0.0625, 2)]
