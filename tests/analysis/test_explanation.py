import pytest

from app.analysis.options import Options
from app.analysis.questions.explanation.analysis import explain_events
from tests.analysis.building import document, full_tree, model, random_model, run, with_trees
from tests.formats.oracle import holds


def named(explanation, kind):
    return sorted(step.name for step in explanation.path if step.kind == kind)


@pytest.mark.parametrize("seed", range(60))
def test_the_path_has_just_the_cut_set_and_successes_that_are_enough(seed):
    tree = random_model(seed)
    events = [key for key, event in tree.events.items() if event.type != "house"]
    for cut_set in run(tree).cut_sets[:4]:
        explanation = explain_events(tree, Options(), cut_set.events)
        assert named(explanation, "event") == cut_set.events
        successes = named(explanation, "success")
        for extra in ([], *([event] for event in events)):
            state = {*cut_set.events, *extra}
            if not any(holds(tree, name, state) for name in successes):
                assert all(holds(tree, gate, state) for gate in named(explanation, "gate"))
            else:
                assert extra


def test_gates_that_only_pass_a_failure_on_are_left_out():
    gates = {"Top": "* G1 H -S", "G1": "+ G2 X", "G2": "+ A X", "H": "2 B C X", "S": "* B X"}
    explanation = run(model(gates, {"A": 0.5, "B": 0.4, "C": 0.3, "X": 1e-3}), explain=1).explanation
    assert [(step.name, step.kind, step.inputs, step.through) for step in explanation.path] == [
        ("Top", "gate", [1, 2, 3], []),
        ("A", "event", [], ["G1", "G2"]),
        ("H", "gate", [4, 5], []),
        ("S", "success", [], []),
        ("B", "event", [], []),
        ("C", "event", [], []),
    ]
    assert [(event.name, event.value) for event in explanation.events] == [("C", 0.3), ("B", 0.4), ("A", 0.5)]


def test_a_sequence_needs_the_barriers_that_worked():
    base = document({"X": "+ A B", "Y": "+ B C"}, {"A": 0.1, "B": 0.2, "C": 0.3})
    tree = with_trees(base, T=full_tree(["X", "Y"], {"frequency": 2.0}))
    explanation = run(tree, sequence="S2", explain=1).explanation
    assert (named(explanation, "event"), named(explanation, "success")) == (["C"], ["X"])
    assert [event.value for event in explanation.events] == [2.0, 0.3]
    assert explain_events(tree, Options(sequence="S2"), ["B"]).path == []


def test_a_gate_whose_inputs_all_fail_by_one_event_only_passes_it_on():
    gates = {"Top": "* G B", "G": "* H K", "H": "+ A X", "K": "+ A Y"}
    path = run(model(gates, {"A": 0.5, "B": 0.4, "X": 0.1, "Y": 0.1}), explain=1).explanation.path
    assert [(step.name, step.through) for step in path] == [("Top", []), ("A", ["G", "H"]), ("B", [])]
