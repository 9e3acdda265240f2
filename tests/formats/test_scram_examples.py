"""The models that SCRAM installs as examples: we import them, and agree with its values."""

import pytest

from app.analysis.options import Options
from app.analysis.run import analyze
from app.errors import InvalidInputError
from app.formats.registry import read_model, write_model
from tests.formats import scram

pytestmark = scram.needs_scram

TOGETHER = [
    "BSCU/BSCU",
    "Baobab/baobab1 Baobab/baobab1-basic-events",
    "Baobab/baobab2 Baobab/baobab2-basic-events",
    "CEA9601/CEA9601 CEA9601/CEA9601-basic-events",
    *(
        f"Chinese/chinese Chinese/{data}"
        for data in ("chinese-basic-events", "high-prob", "mcs_prob", "mixed_mcs_prob")
    ),
    "EventTrees/attack",
    "EventTrees/bcd",
    "EventTrees/gas_leak/gas_leak EventTrees/gas_leak/gas_leak_reactive",
    "HIPPS/HIPPS",
    "Lift/lift",
    "SmallTree/SmallTree",
    "Theatre/theatre",
    "ThreeMotor/three_motor",
    "ThreeMotor/three_motor ThreeMotor/event_tree",
    "TwoTrain/common_cause",
    "TwoTrain/substitutions",
    "TwoTrain/two_train",
    "TwoTrain/two_train TwoTrain/event_tree",
    "ne574/ne574",
]
EXCHANGES = "TwoTrain/nondeclarative_substitutions"
ALIGNMENTS = ["EventTrees/attack EventTrees/attack_alignment", "TwoTrain/two_train_alignment"]
NOT_MODELS = {"EventTrees/mef_example": "the gate 'F' in .* is not defined", "TwoTrain/config": "its root is <scram>"}


def paths(names):
    return [scram.EXAMPLES / f"{name}.xml" for name in names.split()]


def imported(names):
    return read_model([(path.name, path.read_bytes()) for path in paths(names)])


def test_every_example_is_covered():
    covered = {path for names in (*TOGETHER, EXCHANGES, *ALIGNMENTS, *NOT_MODELS) for path in paths(names)}
    assert covered == set(scram.EXAMPLES.rglob("*.xml"))


@pytest.mark.parametrize("names", TOGETHER)
def test_our_values_are_scrams(names, tmp_path):
    found = imported(names)
    model = found.model
    assert found.warnings == []
    report = scram.scram_report(*paths(names), options=["-l", "1"])
    gates, sequences = scram.gate_values(report), scram.sequence_values(report)
    assert gates or sequences
    tops = [model.name_of(tree.top) for tree in model.trees.values()]
    for name, value in gates.items():
        top = next(top for top in tops if name in (top, top.rpartition(".")[2]))
        assert analyze(model, Options(top=top, cut_sets=False)).result.value == pytest.approx(value, rel=1e-5)
    if sequences:
        starts = {tree.name: tree.initiator.name for tree in model.event_trees.values() if tree.initiator}
        rows = analyze(model, Options(kind="sequences", cut_sets=False)).result.sequences
        assert {(starts[row.event_tree], row.name): row.value for row in rows} == pytest.approx(sequences, rel=1e-5)
    (path := tmp_path / "export.xml").write_bytes(write_model(model, "mef").data)
    assert scram.refusal(path) == ""
    assert read_model([(path.name, path.read_bytes())]).model == model


def test_exchanges_give_scrams_cut_sets(tmp_path):
    model = imported(EXCHANGES).model
    ours = sorted(sorted(row.events) for row in analyze(model, Options()).result.cut_sets)
    (path := tmp_path / "export.xml").write_bytes(write_model(model, "mef").data)
    for file in (*paths(EXCHANGES), path):
        report = scram.scram_report(file, options=["--mocus"])  # its default, the BDD, takes no exchanges
        assert ours == sorted(sorted(each.get("name") for each in product) for product in report.iter("product"))


@pytest.mark.parametrize("names", ALIGNMENTS)
def test_alignments_are_left_out_by_name(names):
    [warning] = imported(names).warnings
    assert "<define-alignment> '" in warning


@pytest.mark.parametrize(("names", "reason"), NOT_MODELS.items())
def test_what_scram_refuses_we_refuse(names, reason):
    assert scram.refusal(*paths(names))
    with pytest.raises(InvalidInputError, match=reason):
        imported(names)
