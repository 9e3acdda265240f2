import os
import random
import signal

import pytest

from app.analysis.division import divide, put_together, solve
from app.analysis.options import Options
from app.analysis.questions.overview import plan
from app.analysis.questions.overview.answers import lost_part
from app.analysis.questions.overview.processes import in_processes
from app.analysis.run import analyze
from app.model.validation import parse_model
from tests.analysis.building import document, full_tree, random_document, run, warned, with_trees
from tests.analysis.truth import Table
from tests.bow_ties.drawn import bow_tie

GATES = {"X": "+ A B", "Y": "* B C", "Z": "2 A C D"}
VALUES = {"A": 0.1, "B": 0.2, "C": 0.3, "D": 0.05}


def plant(values=VALUES):
    trees = {name: full_tree(["X", "Y", "Z"], {"frequency": rate}, name) for name, rate in {"T": 2.0, "U": 0.5}.items()}
    trees["V"] = full_tree(["X", "Y"], {"frequency": 0.1}, "V")
    return with_trees(document(GATES, values), **trees)


def by_name(rows):
    return {row.name: row for row in rows}


def figures(result):
    return result.model_dump(exclude={"seconds"})


@pytest.fixture
def small_parts(monkeypatch):
    monkeypatch.setattr(plan, "LEAST_WORK", 10)


@pytest.mark.parametrize("seed", range(25))
def test_every_row_agrees_with_truth_tables_and_the_sequences_analysis(seed):
    base, rng = random_document(seed), random.Random(seed)
    gates = list(base["gates"])
    starts = [{"frequency": 0.3}, {"frequency": 2.0}] if seed % 2 else [{"centre": rng.choice(gates)} for _ in "ab"]
    trees = {f"T{n}": full_tree(rng.choices(gates, k=2), start, f"T{n}") for n, start in enumerate(starts)}
    model = with_trees(base | {"trees": {key: {"name": key, "top": key} for key in gates}}, **trees)
    result, expected = run(model, kind="overview"), run(model, kind="sequences", cut_sets=False)
    assert result.whole
    assert {row.name: row.value for row in result.tops} == pytest.approx({x: Table.of(model, x).value() for x in gates})
    assert [row.value for row in result.sequences] == pytest.approx([row.value for row in expected.sequences])
    assert [row.value for row in result.event_trees] == pytest.approx([row.value for row in expected.centres])
    assert {x.name: x.value for x in result.end_states} == pytest.approx({x.name: x.value for x in expected.end_states})


def test_an_end_state_is_divided_by_initiating_event_and_sequence():
    result = run(plant(), kind="overview")
    harm, all_fail, two_fail = by_name(result.end_states)["Harm"], 0.2 * 0.3 * (1 - 0.9 * 0.95), 0.2 * 0.3
    assert (harm.value, harm.measure) == (pytest.approx(2.5 * all_fail + 0.1 * two_fail), "frequency")
    assert [(row.initiating_event, row.value) for row in harm.event_trees] == [
        ("Start of T", pytest.approx(2 * all_fail)),
        ("Start of V", pytest.approx(0.1 * two_fail)),
        ("Start of U", pytest.approx(0.5 * all_fail)),
    ]
    assert sum(row.share for row in result.sequences if row.end_state == "Harm") == pytest.approx(1)
    assert {row.measure for row in result.sequences} == {"frequency"}


def test_a_top_is_divided_among_its_initiating_events():
    gates = {"Top": "+ G H", "G": "* I1 A", "H": "* I2 K", "K": "+ A B"}
    (top,) = run(parse_model(document(gates, {"I1": 3.0, "I2": 0.5, "A": 0.1, "B": 0.2})), kind="overview").tops
    assert [(row.name, row.value) for row in top.initiating_events] == [
        ("I1", pytest.approx(0.3)),
        ("I2", pytest.approx(0.14)),
    ]


def test_sequences_that_can_occur_together_count_once():
    tree = full_tree(["X"], {"frequency": 2.0})
    for path, gate in zip(tree["root"]["paths"], "AB", strict=True):
        path["conditions"] = [{"element": gate}]
    tree["sequences"][0]["end_state"] = "Harm"
    (harm,) = run(with_trees(document(GATES, VALUES), T=tree), kind="overview").end_states
    assert (harm.value, harm.overlapping) == (pytest.approx(2 * 0.28), True)


def test_frequencies_and_probabilities_are_never_added():
    trees = {"T": full_tree(["X"], {"frequency": 2.0}), "U": full_tree(["X"], {"centre": "C"}, "U")}
    result = run(with_trees(document(GATES, VALUES), **trees), kind="overview")
    harm = by_name(result.end_states)["Harm"]
    assert (harm.value, result.whole) == (None, False)
    assert "cannot be added" in harm.reason
    assert {row.measure for row in harm.event_trees} == {"frequency", "probability"}


def test_what_cannot_be_solved_is_a_row_that_says_why():
    base = document(GATES, VALUES)
    del base["events"]["D"]["failure"]
    trees = {"T": full_tree(["Z"], {"frequency": 1.0}), "U": full_tree(["X"], {"frequency": 1.0}, "U")}
    result = run(with_trees(base, **trees), kind="overview")
    tops, harm = by_name(result.tops), by_name(result.end_states)["Harm"]
    assert (tops["X"].value, tops["Z"].value, harm.value) == (pytest.approx(0.28), None, None)
    assert "'D' has no probability" in tops["Z"].reason
    assert "'D' has no probability" in harm.reason
    assert [row.value for row in harm.event_trees] == [pytest.approx(0.28), None]
    assert warned(result, "These have no value")


def test_targets_are_judged_wherever_they_stand():
    base = document({"Top": "* X C", "X": "+ A B"}, VALUES)
    base["gates"]["Top"]["target"] = base["gates"]["X"]["target"] = {"quantity": "probability", "limit": 0.1}
    result = run(parse_model(base), kind="overview")
    assert {row.name: row.verdict.met for row in result.tops} == {"Top": True, "X": False}


@pytest.mark.parametrize(("tolerable", "met"), [(1e-3, True), (9e-4, False)])
def test_a_bow_ties_consequence_is_judged_as_in_its_lopa(tolerable, met):
    values = {"Overfill": 1.0, "Trip": 0.01, "Bund": 0.1}
    model = parse_model(bow_tie({"Overfill": ["Trip"]}, {"Spill": ["Bund"]}, values, tolerable=tolerable))
    (spill,), (in_lopa,) = run(model, kind="overview").end_states, run(model, kind="lopa").consequences
    assert (spill.value, spill.verdict.met) == (pytest.approx(in_lopa.value), met)
    assert met == (in_lopa.required_pfd is None)


def test_a_sum_of_sampled_values_has_an_interval():
    exact, sampled = (by_name(run(plant(), kind="overview", path=x).end_states)["Harm"] for x in ("auto", "sample"))
    assert sampled.method == "sampled"
    assert sampled.interval[0] <= exact.value <= sampled.interval[1] < 1.2 * exact.value
    assert sampled.interval[1] == pytest.approx(sum(row.interval[1] for row in sampled.event_trees))


@pytest.mark.parametrize("kind", ["overview", "cases"])
def test_the_result_is_the_same_however_the_work_is_spread(small_parts, kind):
    model = parse_model(plant().to_json() | {"cases": {"c": {"name": "C", "states": {"A": True}}}})
    options = Options(kind=kind, case="C")
    alone, division = analyze(model, options).result, divide(model, options)
    assert len(division.parts) > 3
    assert figures(analyze(model, options, processes=2).result) == figures(alone)
    parts = [solve(model, options, part, 4096, lambda *_: None) for part in reversed(division.parts)]
    assert figures(put_together(division, parts[::-1])) == figures(alone)


def test_no_total_is_given_without_every_part(small_parts):
    model, options = plant(), Options(kind="overview")
    division, whole = divide(model, options), run(plant(), kind="overview")
    parts = [solve(model, options, part, 4096, lambda *_: None) for part in division.parts]
    for number, part in enumerate(division.parts):
        result = put_together(division, [*parts[:number], lost_part(part, "Lost."), *parts[number + 1 :]])
        lacking = {row.end_state for row in result.sequences if row.value is None}
        assert not result.whole
        for row, true in zip(result.end_states, whole.end_states, strict=True):
            assert row.value is None if row.name in lacking else row.value in (None, true.value)


class Dying:
    """Part 1 ends its process the first time, and part 2 every time."""

    def __init__(self, mark):
        self.mark = mark

    def __call__(self, number):
        if number == 2 or (number == 1 and not self.mark.exists()):
            self.mark.touch()
            os.kill(os.getpid(), signal.SIGTERM)
        return number * 10


def test_a_part_whose_process_dies_is_tried_again(tmp_path):
    assert in_processes(Dying(tmp_path / "died"), 5, 2, lambda _: None) == {0: 0, 1: 10, 3: 30, 4: 40}
