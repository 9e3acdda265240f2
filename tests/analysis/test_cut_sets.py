"""Worked answers, conventions and refusals."""

import json
import math
from unittest.mock import Mock

import pytest

from app.analysis.options import Options
from app.analysis.run import analyze
from app.analysis.solving import cutoff_path, listing, solver
from app.analysis.wording import figure
from app.engine.budget import TooLargeError
from app.errors import AnalysisError, InvalidInputError
from app.model.validation import parse_model
from tests.analysis.building import document, grid, model, run, sets, warned

REPEATED = (
    {"GA": "* GB GD", "GB": "+ B1 GC", "GC": "* B2 B3", "GD": "+ B2 B4"},
    {"B1": 0.1, "B2": 0.2, "B3": 0.3, "B4": 0.4},
)


def test_the_mocus_table_is_the_textbook_one():
    steps = run(model(*REPEATED), kind="working", algorithm="mocus").steps
    assert [" | ".join(" ".join(row) for row in step.rows) for step in steps] == [
        "GA",
        "GB GD",
        "B1 GD | GC GD",
        "B1 GD | B2 B3 GD",
        "B1 B2 | B1 B4 | B2 B3 B2 | B2 B3 B4",
        "B1 B2 | B1 B4 | B2 B3",
    ]
    assert [step.gate for step in steps] == ["GA", "GA", "GB", "GC", "GD", None]


def test_micsup_substitutes_upward_and_reduces():
    steps = run(model(*REPEATED), kind="working", algorithm="micsup").steps
    assert [(step.action, step.gate) for step in steps[-3:-1]] == [("substitute", "GA"), ("reduce", "GA")]
    assert steps[-2].removed == [["B2", "B3", "B4"]]


@pytest.mark.parametrize("algorithm", ["mocus", "micsup"])
def test_a_tree_too_large_for_rows_is_refused(algorithm):
    with pytest.raises(AnalysisError, match=f"too large for {algorithm.upper()}"):
        run(grid(3, 70), algorithm=algorithm)


def test_gate_by_gate_says_when_it_is_wrong():
    result = run(model(*REPEATED))
    assert result.value == pytest.approx(0.106)
    assert result.gate_by_gate.value == pytest.approx((1 - 0.9 * 0.94) * (1 - 0.8 * 0.6))
    assert (result.gate_by_gate.wrong, result.gate_by_gate.repeated) == (True, ["B2"])


def test_a_tiny_value_keeps_its_digits_under_negations():
    tree = model({"Top": "nor G", "G": "nand A B"}, {"A": 1e-9, "B": 1e-8})
    assert run(tree).value == pytest.approx(1e-17, rel=1e-12, abs=0)


def test_counts_are_exact_past_a_machine_word():
    result = run(grid(45, 7), limit=3)
    assert (result.count, result.orders, len(result.cut_sets)) == (7**45, {45: 7**45}, 3)


@pytest.mark.parametrize("path", ["exact", "cut-off"])
def test_a_set_at_the_cut_off_is_kept(path):
    assert run(grid(6, 2), cutoff=1e-12, path=path).count == 64
    below = run(grid(6, 2), cutoff=1.00001e-12, path=path)
    assert (below.count, below.impossible, below.complete) == (0, False, False)
    assert "below the cut-off" in " ".join(below.warnings)
    assert "impossible" not in " ".join(below.warnings)
    assert below.largest_left_out == pytest.approx(1e-12, rel=1e-9, abs=0)


def test_constant_tops_are_warned_of():
    always, never = (run(model({"Top": f"{sign} A -A B"}, {"A": 0.1, "B": 0.2})) for sign in "+*")
    assert (always.value, sets(always.cut_sets)) == (1, [[]])
    assert "nothing has failed" in always.warnings[0]
    assert (never.value, never.count, never.impossible) == (0, 0, True)
    assert "impossible" in never.warnings[0]
    assert [(row.event, row.raw) for row in never.importance] == [("A", None), ("B", None)]


def test_flags():
    tree = model({"Top": "+ G H", "G": "* A On", "H": "* B Off"}, {"A": 0.1, "B": 0.2, "On": 1.0, "Off": 0.0})
    assert sets(run(tree).cut_sets) == [["A", "On"], ["B", "Off"]]
    assert sets(run(tree, cutoff=1e-20).cut_sets) == [["A", "On"]]
    assert sets(run(tree, flags_as_houses=True).cut_sets) == [["A"]]


def test_infinity_is_a_string_in_json():
    text = run(model({"Top": "* A B"}, {"A": 0.1, "B": 0.2})).model_dump_json()
    assert {row["rrw"] for row in json.loads(text)["importance"]} == {"Infinity"}


def test_a_cut_off_is_imposed_and_announced_when_nothing_else_finishes(monkeypatch):
    monkeypatch.setattr(solver, "EXACT_STEPS", 10)
    monkeypatch.setattr(cutoff_path, "IMPOSED_STEPS", 3000)
    names = [f"E{n}" for n in range(30)]
    gates = {f"G{n}": "+ " + " ".join(names[(n * 7 + k * k) % 30] for k in range(5)) for n in range(12)}
    tree = model({"Top": "* " + " ".join(gates), **gates}, {name: 0.1 / (1 + n) for n, name in enumerate(names)})
    result = run(tree)
    assert (result.cutoff_imposed, result.complete, result.method) == (True, False, "exact")
    assert f"A cut-off of {figure(result.cutoff)} was imposed" in result.warnings[0]
    assert result.count == run(tree, path="exact", cutoff=result.cutoff).count


def test_the_bdd_gets_a_second_try_when_the_cut_off_path_is_slow(monkeypatch):
    monkeypatch.setattr(solver, "EXACT_STEPS_WITH_CUTOFF", 0)
    monkeypatch.setattr(listing, "EXACT_STEPS_WITH_CUTOFF", 0)
    assert run(model(*REPEATED), cutoff=1e-9).algorithm == "truncated-zbdd"
    monkeypatch.setattr(cutoff_path.CutoffPath, "at", Mock(side_effect=TooLargeError))
    result = run(model(*REPEATED), cutoff=1e-9)
    assert (result.algorithm, result.value, result.count) == ("zbdd", pytest.approx(0.106), 3)


def test_little_memory_gives_an_estimate_or_a_refusal_and_never_a_wrong_count():
    names = [f"E{n}" for n in range(90)]
    gates = {f"G{n}": "+ " + " ".join(names[(n * 17 + k * k * (n + 1)) % 90] for k in range(4)) for n in range(60)}
    tree = model({"Top": "* " + " ".join(gates), **gates}, dict.fromkeys(names, 0.1))
    with pytest.raises(AnalysisError, match="bounds on memory"):
        analyze(tree, Options(path="exact"), memory_mb=1)
    assert analyze(tree, memory_mb=1).result.cutoff_imposed


@pytest.mark.slow
def test_a_deep_chain_and_a_wide_gate():
    size = 5000
    gates = {f"G{n}": f"{'+*'[n % 2]} E{n} {f'G{n + 1}' if n < size - 1 else 'Last'}" for n in range(size)}
    chain = model(gates, {"Last": 0.5} | {f"E{n}": 0.5 for n in range(size)})
    wide = model({"Top": "+ " + " ".join(f"E{n}" for n in range(size))}, {f"E{n}": 1e-4 for n in range(size)})
    for path in ("exact", "cut-off"):
        assert run(chain, path=path).count == size // 2 + 1
        assert run(wide, path=path).value == pytest.approx(-math.expm1(size * math.log1p(-1e-4)))
    assert run(chain).value == pytest.approx(2 / 3)


def test_priority_and_is_labelled():
    assert "conservative" in run(model({"Top": "priority-and A B"}, {"A": 0.1, "B": 0.2})).warnings[0]


def test_several_tops_are_listed():
    with pytest.raises(InvalidInputError, match=r"2 tops.*G, H"):
        run(model({"G": "+ A", "H": "* A"}, {"A": 0.1}))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d["gates"]["G"].update(inputs=[]), "Gate 'G' has no inputs"),
        (lambda d: d["events"]["B"].pop("failure"), "Event 'B' has no probability"),
        (lambda d: d["events"]["B"].update(name="A"), "Two events are named 'A'"),
        (lambda d: d["gates"]["G"].update(type="atleast", k=3, draft=True), "needs 3 inputs to fail"),
    ],
)
def test_a_draft_is_refused_only_where_it_is_unfinished(change, message):
    draft = document({"Top": "+ A G", "G": "* A B", "Other": "+ A"}, {"A": 0.1, "B": 0.2})
    change(draft)
    with pytest.raises(AnalysisError, match=message):
        run(parse_model(draft), top="Top")
    assert run(parse_model(draft), top="Other").value == pytest.approx(0.1)


def test_comparison_follows_a_renamed_event():
    before = document({"Top": "+ A G", "G": "* B C"}, dict.fromkeys("ABCD", 0.1))
    after = document({"Top": "+ A G D", "G": "* B C D"}, dict.fromkeys("ABCD", 0.1))
    after["events"]["A"]["name"] = "Renamed"
    result = analyze(parse_model(after), Options(kind="comparison"), baseline=parse_model(before)).result
    assert (sets(result.gained.cut_sets), sets(result.lost.cut_sets)) == ([["D"]], [["B", "C"]])
    assert (result.before.value, result.after.value) == pytest.approx((0.109, 0.19))


def test_a_rare_event_sum_past_the_largest_number_is_left_out():
    result = run(grid(1300, 2, lambda *_: 0.9), limit=1)
    assert (result.value, result.count) == (pytest.approx(0.99**1300), 2**1300)
    assert (result.rare_event, result.importance[0].fussell_vesely) == (None, None)
    assert warned(result, "rare-event sum")
