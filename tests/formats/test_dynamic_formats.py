"""Dynamic gates in and out of files."""

import json
import math

import pytest
import typer
from typer.testing import CliRunner

from app.commands.analyze import analyze
from app.errors import InvalidInputError
from app.examples import load_example
from app.formats.registry import write_model
from app.model.validation import parse_model
from tests.analysis.building import run
from tests.analysis.dynamic_truth import random_dynamic_document
from tests.formats.oracle import DATA, event, named, read

EVERY_GATE = read((DATA / "format-1-dynamic.json").read_bytes()).model


def galileo(*lines):
    return read("".join(f"{line};\n" for line in lines), "tree.dft")


@pytest.mark.parametrize(
    ("word", "kind"),
    [
        *((word, "priority-and") for word in ("pand", "PAND", "pand-incl", "pand<=")),
        *((word, "priority-or") for word in ("por", "por<=")),
        *((word, "spare") for word in ("wsp", "csp", "hsp", "spare")),
        *((word, "functional-dependency") for word in ("fdep", "pdep=0.2", "pdep = 1/5")),
        ("seq", "sequence"),
        ("mutex", "mutual-exclusion"),
    ],
)
def test_each_dynamic_gate_is_read(word, kind):
    model = galileo("toplevel T", "T and A B G", f'G {word} "A" "B"', "A lambda=1", "B lambda=1").model
    gate = model.gates[named(model, "G")]
    assert (gate.type, list(map(model.name_of, gate.inputs))) == (kind, ["A", "B"])
    assert gate.probability == (0.2 if word.startswith("pdep") else None)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("G pand-excl A B", "line 3: 'G' is a pand-excl gate"),
        ("G por< A B", "line 3: 'G' is a por< gate"),
        ("G pdep A B", "needs its probability"),
        ("G pdep=2 A B", "line 3.*probability"),
        ("G lambda=1 dorm=3", "line 3.*dormancy"),
        ("param x", "'x' is a parameter with no value"),
    ],
)
def test_what_cannot_be_read_is_named(line, message):
    with pytest.raises(InvalidInputError, match=message):
        galileo("toplevel T", "T and A B", line, "A lambda=1", "B lambda=1")


def test_a_cold_spare_gate_makes_its_spares_cold_unless_they_say_otherwise():
    imported = galileo("toplevel T", "T csp A M C", "M and B", "A lambda=1", "B lambda=1", "C lambda=1 dorm=0.5")
    assert [event(imported.model, name).dormancy for name in "ABC"] == [1, 0, 0.5]
    assert any("'C' has dorm=0.5" in warning for warning in imported.warnings)


def test_a_weibull_event_can_be_the_top():
    imported = galileo('toplevel "A"', '"A" rate=2 shape=3')
    assert run(imported.model, mission_time=1).value == pytest.approx(1 - math.exp(-1 / 8))
    assert any("scale" in warning for warning in imported.warnings)


def test_the_warning_about_time_names_the_mission_time_that_was_used(tmp_path):
    (file := tmp_path / "tree.dft").write_text("toplevel A; A lambda=0.1;")
    command = typer.Typer()
    command.command()(analyze)
    (warning,) = json.loads(CliRunner().invoke(command, [str(file), "--mission-time", "2.5", "--json"]).stdout)[
        "warnings"
    ]
    assert warning.endswith("over a mission of 2.5 hours")


def test_galileo_keeps_the_value_out_and_back():
    for model in (EVERY_GATE, *(parse_model(random_dynamic_document(seed)) for seed in range(10))):
        back = read(write_model(model, "galileo").data, "tree.dft").model
        options = {"top": "Top", "mission_time": 1000, "cut_sets": False}
        assert run(back, **options).value == pytest.approx(run(model, **options).value)


@pytest.mark.parametrize(
    ("format", "name"), [("mef", "m.xml"), ("ftp", "m.ftp"), ("equations", "m.txt"), ("csv", "m.csv")]
)
def test_a_static_format_gets_the_bound_and_says_so(format, name):
    for model, top in ((EVERY_GATE, "Top"), (load_example("standby-pump"), "Flow")):
        exported = write_model(model, format)
        assert any("static logic that bounds them" in warning for warning in exported.warnings)
        assert run(model, top=top).value < run(read(exported.data, name).model, top=top).value < 1


def test_the_standby_pump_example():
    """Both loops run until the second failure among two running pumps."""
    assert run(load_example("standby-pump")).value == pytest.approx(1 - math.exp(-0.2) * 1.2)


@pytest.mark.parametrize("own", [{"model": "rate", "rate": 1e-3}, {"model": "rate"}])
def test_galileo_gets_a_ccf_groups_total_and_not_what_it_overrides(own):
    group = {"name": "Pumps", "model": "beta", "members": ["A", "B"], "probability": 0.02, "factors": [0.1]}
    document = {
        "name": "Two pumps",
        "gates": {"Top": {"name": "Top", "type": "and", "inputs": ["A", "B"]}},
        "events": {name: {"name": name, "type": "basic", "failure": own} for name in "AB"},
        "ccf_groups": {"pumps": group},
    }
    exported = write_model(parse_model(document), "galileo")
    assert run(read(exported.data, "tree.dft").model, top="Top").value == pytest.approx(0.02**2)
