"""Common causes, CCF groups, recovery combinations and rules, against truth tables and worked answers."""

import itertools
import math
import random
from collections import defaultdict

import pytest

from app.analysis.families.archive import Archive
from app.analysis.live.queries import CutSetQuery
from app.analysis.options import Options
from app.analysis.run import analyze
from app.errors import AnalysisError, InvalidInputError
from app.model.validation import parse_model
from tests.analysis.building import document, model, random_document, random_model, run, sets
from tests.analysis.truth import Table
from tests.formats.oracle import holds

RECOVERY = (
    {"CDF": "+ G1 G4", "G1": "* G2 G3", "G2": "2 A B C", "G3": "* H1 G5", "G5": "+ H2 H3", "G4": "* A B C H2 H3"},
    {"A": 0.03, "B": 0.02, "C": 0.01, "H1": 0.1, "H2": 0.05, "H3": 0.01},
)


def test_common_cause_cut_sets_of_random_trees():
    for seed in range(120):
        rng, base = random.Random(seed), random_document(seed, flags=True)
        names = [name for name in base["events"] if name != "House"]
        causes = {f"K{n}": {"name": f"K{n}", "events": rng.sample(names, rng.randint(1, len(names)))} for n in range(3)}
        tree = parse_model(base | {"causes": causes})
        certain = {name for name in names if tree.events[name].failure.probability == 1}
        for row in run(tree, kind="common-cause", cutoff=0.5).causes:
            reached = dict.fromkeys(set(causes[row.cause]["events"]) - certain, 1)
            table = Table(lambda failed, tree=tree, certain=certain: holds(tree, "Top", failed | certain), reached)
            assert sets(row.cut_sets) == table.cut_sets(), seed


def test_a_cause_reaches_the_susceptible_events_in_its_domain():
    base = document({"Top": "+ G H", "G": "* A Pair", "Pair": "+ B C", "H": "* C D"}, dict.fromkeys("ABCD", 0.1))
    for name, location in zip("ABCD", ("Hall", "hall ", "Yard", "Yard"), strict=True):
        base["events"][name] |= {"location": location, "susceptibilities": ["Impact"], "failure": None}
    causes = {
        "k": {"name": "Crane", "category": "impact", "domain": ["Hall"], "probability": 0.01},
        "l": {"name": "Quake", "category": "Impact", "probability": 0.02},
        "m": {"name": "Dust", "category": "Grit", "probability": 0.9},
    }
    quake, crane, dust = run(parse_model(base | {"causes": causes}), kind="common-cause").causes
    assert (quake.cause, quake.count, dust.count) == ("Quake", 3, 0)
    assert [(row.events, row.value) for row in crane.cut_sets] == [(["A", "B"], 0.01)]
    assert [(gate.name, gate.type, gate.inputs) for gate in crane.simplified] == [("Top", "and", ["A", "B"])]


@pytest.mark.parametrize(
    ("kind", "factors", "expected"),
    [
        ("beta", [0.1], [0.009, 0, 0.001]),
        ("mgl", [0.1, 0.3], [0.009, 0.00035, 0.0003]),
        ("alpha", [0.95, 0.04, 0.01], [0.0095 / 1.06, 0.0004 / 1.06, 0.0003 / 1.06]),
        ("alpha-staggered", [0.95, 0.04, 0.01], [0.0095, 0.0002, 0.0001]),
        ("phi", [0.9, 0.07, 0.03], [0.009, 0.0007, 0.0003]),
        ("basic-parameter", [0.008, 0.0005, 0.001], [0.008, 0.0005, 0.001]),
    ],
)
def test_ccf_models(kind, factors, expected):
    group = {"name": "Pumps", "model": kind, "members": list("ABC"), "factors": factors}
    result = run(model({"Top": "2 A B C"}, dict.fromkeys("ABC", 0.01), ccf_groups={"g": group}))
    subsets = {"".join(s): q for k, q in enumerate(expected, 1) for s in itertools.combinations("ABC", k) if q}
    table = Table(lambda occurred: len(set("".join(occurred))) >= 2, subsets)
    assert (result.value, result.count) == (pytest.approx(table.value(), rel=1e-12), len(table.cut_sets()))
    assert result.value_without_ccf == pytest.approx(3 * 0.01**2 * 0.99 + 0.01**3)
    assert "Pumps [A, B, C]" in result.gate_by_gate.repeated
    assert result.ccf_events["Pumps [A, B, C]"] == ["A", "B", "C"]


def test_a_beta_group_of_fifty_expands_and_an_alpha_group_does_not():
    names = [f"P{n}" for n in range(50)]
    group = {"name": "Pumps", "model": "beta", "members": names, "factors": [0.1]}
    logic = {"Top": "* " + " ".join(names)}, dict.fromkeys(names, 0.01)
    assert run(model(*logic, ccf_groups={"g": group})).cut_sets[0].events == ["Pumps [all 50]"]
    with pytest.raises(AnalysisError, match="CCF group 'Pumps' would expand to"):
        run(model(*logic, ccf_groups={"g": group | {"model": "alpha", "factors": [0.02] * 50}}))


@pytest.mark.slow
def test_recovery_combinations_of_random_trees():
    for seed in range(150):
        tree, cutoff = random_model(seed, events=8, gates=14), random.Random(seed).choice([0, 0.05, 1e-3])
        table = Table.of(tree)
        actions, nominal = {"E0", "E1", "E2", "E3"} & table.values.keys(), dict(table.values)
        table.values |= dict.fromkeys(actions, 1.0)
        parts = defaultdict(list)
        for each in table.cut_sets(cutoff):
            parts[tuple(sorted(actions.intersection(each)))].append(each)
        outcome = analyze(tree, Options(kind="recovery", recovery="E[0-3]", cutoff=cutoff))
        result, archive = outcome.result, Archive(outcome.archive())
        assert result.count == len(table.cut_sets(cutoff)), seed
        assert sets(result.combinations) == sorted(list(part) for part in parts if len(part) > 1), seed
        for row in result.combinations:
            own = parts[tuple(row.events)]
            assert (row.count, row.value) == (len(own), pytest.approx(sum(map(table.weight, own))))
            assert row.nominal_value == pytest.approx(sum(math.prod(map(nominal.get, each)) for each in own))
            assert sets(archive.page(CutSetQuery(combination=row.events)).cut_sets) == own


@pytest.mark.parametrize("options", [{}, {"one_by_one": True}, {"cutoff": 1e-9}])
def test_the_cut_set_initiator_method_on_the_papers_tree(options):
    result = run(model(*RECOVERY), kind="recovery", recovery="H*", method="initiators", **options)
    working = result.working
    assert [(row.name, "".join(row.events)) for row in working.initiators] == [
        ("M1", "AB"),
        ("M2", "AC"),
        ("M3", "BC"),
        ("N", ""),
    ]
    assert working.mapping["A"] == ["M1", "M2", "N"]
    assert [row.combination_count for row in working.initiators] == [2, 2, 2, 3]
    assert {"".join(row.events): row.initiators for row in result.combinations}["H2H3"] == ["N"]
    assert "may be incomplete" in result.warnings[0]


def test_the_initiator_method_says_when_it_does_not_apply():
    result = run(model({"Top": "* H1 H2"}, {"H1": 0.1, "H2": 0.1}), kind="recovery", recovery="H*", method="initiators")
    assert not result.working.applies
    assert "does not apply" in result.warnings[0]
    with pytest.raises(InvalidInputError, match="no initiator M9"):
        run(model(*RECOVERY), kind="recovery", recovery="H*", method="initiators", initiators=["M9"])


def test_a_recovery_event_under_a_success_branch_is_not_folded():
    tree = model({"Top": "* A H1 H2 -G", "G": "+ H3 B"}, {"A": 0.1, "B": 0.1, "H1": 1.0, "H2": 0.0, "H3": 1.0})
    assert sets(run(tree, kind="recovery", recovery="H*", cutoff=1e-3).combinations) == [["H1", "H2"]]


def test_dependence_and_the_floor():
    dependencies = {
        "d": {"name": "d", "events": ["H2", "H1"], "levels": ["moderate"]},
        "e": {"name": "e", "events": ["H1", "H3"], "joint": 0.004},
    }
    result = run(model(*RECOVERY, dependencies=dependencies, hep_floor=1e-3, recovery_patterns=["H*"]), kind="recovery")
    joint = {"H1H2": 0.05 * 1.6 / 7, "H1H3": 0.004, "H2H3": 1e-3}
    assert {"".join(row.events): row.joint_hep for row in result.combinations} == pytest.approx(joint)
    assert result.value_before == pytest.approx(0.0011 * 0.006 + 6e-6 * 5e-4)
    assert result.value_after == pytest.approx(0.0011 * (joint["H1H2"] + 0.004) + 6e-6 * 1e-3)


@pytest.mark.slow
def test_delete_terms_and_recovery_rules_of_random_trees():
    for seed in range(80):
        base = random_document(seed, kinds=["and", "or", "atleast"])
        base["gates"]["All"] = {"name": "All", "type": "or", "inputs": ["Top", "Pair"]}
        base["gates"]["Pair"] = {"name": "Pair", "type": "and", "inputs": ["E0", "E1", "E2"]}
        base["events"] |= document({}, {"R": 0.25, "House": 0.5})["events"]

        rules = {"d": {"name": "d", "events": ["E0", "E1"]}, "r": {"name": "r", "events": ["E2"], "target": "R"}}
        tree = parse_model(base | {"substitutions": rules})
        table = Table.of_function(
            tree, lambda s, tree=tree: holds(tree, "All", s) and not {"E0", "E1"} <= s and ("E2" not in s or "R" in s)
        )
        assert run(tree, top="All").value == pytest.approx(table.value()), seed
        for path in ("exact", "cut-off"):
            assert sets(run(tree, top="All", path=path).cut_sets) == table.cut_sets(), seed
        assert run(tree, top="All", substitutions=False).value == pytest.approx(Table.of(tree, "All").value())


def test_a_rule_about_other_events_changes_nothing():
    rules = {"d": {"name": "d", "events": ["B", "C"]}}
    assert run(model({"Top": "+ A"}, dict.fromkeys("ABC", 0.5), substitutions=rules)).value == 0.5


def test_an_exchange_rewrites_the_cut_sets_and_says_so():
    rules = {"x": {"name": "x", "events": ["A", "B"], "source": ["B"], "target": "X"}}
    result = run(model({"Top": "2 A B C"}, {"A": 0.1, "B": 0.1, "C": 0.1, "X": 0.5}, substitutions=rules))
    assert sets(result.cut_sets) == [["A", "C"], ["A", "X"], ["B", "C"]]
    assert (result.method, result.value) == ("mcub", pytest.approx(1 - 0.95 * 0.99**2))
    assert "Exchanges rewrote" in result.warnings[0]
