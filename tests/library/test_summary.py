import pytest

from app.library.summary import summarise
from app.model.editing.diff import diff
from app.model.validation import parse_model
from tests.calls import fire, fork


def add_barrier(tree):
    tree["barriers"].append({"id": "c", "name": "Deluge"})
    tree["sequences"].append({"id": "new", "name": "S4"})
    tree["root"]["paths"][0] = {"state": "success", **fork("c", {"sequence": "safe"}, {"sequence": "new"})}


@pytest.mark.parametrize(
    ("change", "line"),
    [
        (add_barrier, "Added barrier Deluge"),
        (lambda tree: tree["barriers"][1].update(probability=0.5), "Changed barrier B"),
        (lambda tree: tree["barriers"].reverse(), "Changed the order of the barriers of Fire"),
        (lambda tree: tree["sequences"][1].update(end_state="loss"), "Changed sequence S2"),
        (lambda tree: tree["root"]["paths"][0].update(sequence="saved"), "Changed the paths of Fire"),
        (lambda tree: tree.update(initiator={"name": "I"}), "Changed the initiating event of Fire"),
        (lambda tree: tree.update(name="Blaze"), "Changed Blaze"),
        (lambda tree: None, "No change"),
    ],
)
def test_an_edit_to_an_event_tree_names_the_part(change, line):
    after = fire()
    change(after["event_trees"]["fire"])
    assert summarise(diff(parse_model(fire()), parse_model(after))) == line


def test_settings_are_named_and_a_long_list_is_counted():
    after = {"name": "M", "cutoff": 1e-9, "events": {name: {"name": name} for name in "ABCDE"}}
    changes = diff(parse_model({"name": "M"}), parse_model(after))
    assert summarise(changes) == "Added A, B, C and 2 more; changed the model's cut-off"
