"""Open-PSA as other programs write it."""

import pytest

from app.errors import InvalidInputError
from app.formats.registry import read_model
from tests.formats.oracle import DATA, event, probability, read

A = '<define-basic-event name="A"><float value="0.001"/></define-basic-event>'
SHARED = '<define-gate name="G"><or><basic-event name="A"/><event name="B"/></or></define-gate>'


def tree(name, body):
    top = f'<define-gate name="{name}-TOP"><gate name="G"/></define-gate>'
    return (
        f"{name}.xml",
        f'<opsa-mef><define-fault-tree name="{name}">{top}{body}</define-fault-tree></opsa-mef>'.encode(),
    )


def test_an_undeclared_basic_event_has_no_value():
    imported = read_model([tree("F", SHARED)])
    assert [(each.name, each.failure) for each in imported.model.events.values()] == [("A", None), ("B", None)]
    assert "2 basic events had no definition, and so no value: 'A', 'B'" in imported.warnings[0]


def test_a_definition_repeated_unchanged_in_another_file_is_one():
    model = read_model([tree("F", SHARED + A), tree("H", "\n" + A.replace("0.001", "1e-3") + SHARED)]).model
    assert (len(model.gates), event(model, "A").failure.probability) == (3, 0.001)


@pytest.mark.parametrize(
    "other",
    [SHARED + A.replace("0.001", "0.002"), SHARED + A.replace('name="A"', 'name="B" role="private"')],
    ids=["another value", "a private input"],
)
def test_a_definition_that_differs_in_another_file_is_refused(other):
    with pytest.raises(
        InvalidInputError, match=r"H\.xml, line 1: '.' is defined twice; the first is in F\.xml, line 1"
    ):
        read_model([tree("F", SHARED + A), tree("H", other)])


def test_xftas_spellings():
    model = read((DATA / "xfta-spelling.xml").read_bytes()).model
    assert event(model, "A").failure.model_dump(exclude_none=True) == {"model": "rate", "rate": 1e-5}
    gate = '<define-gate name="G"><and><or><false/><event name="A"/></or><true/><event name="H"/></and></define-gate>'
    model = read_model([tree("F", gate + A + '<define-house-event name="H"><true/></define-house-event>')]).model
    assert probability(model, "G") == pytest.approx(0.001)


@pytest.mark.parametrize("line", [65_535, 65_536, 70_001])
def test_lines_are_right_past_65535(line):
    gate = "\n" * (line - 2) + '<define-gate name="G"><or>\n<gate name="Nowhere"/>\n\n</or></define-gate>'
    with pytest.raises(InvalidInputError, match=f"line {line}: the gate 'Nowhere'"):
        read_model([tree("F", gate)])


def test_a_fork_that_does_not_sum_to_one_or_repeats_a_state_is_warned_of():
    text = (DATA / "fork-sum.xml").read_text()
    assert read(text, "a.xml").warnings == [
        "a.xml, line 3: the branches of the fork at 'X' in 'E' sum to 0.91, not to 1"
    ]
    assert read(text.replace('"0.9"', '"0.99"')).warnings == []
    [warning] = read((DATA / "same-state-twice.xml").read_text()).warnings
    assert "has 2 paths for the state 'success'" in warning
