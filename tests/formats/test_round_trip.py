import json
import re

import pytest

from app.examples import list_examples, load_example
from app.formats.registry import read_model, write_model
from app.model.dynamic.plain_gates import has_dynamic_gates
from app.model.validation import parse_model
from tests.formats import oracle, scram
from tests.formats.random_models import random_model

SEEDS = range(60)
EVERYTHING = parse_model(json.loads((oracle.DATA / "format-1.json").read_text(encoding="utf-8")))


def through(model, format):
    exported = write_model(model, format)
    imported = read_model([("model" + exported.extension, exported.data)])
    assert imported.format == format
    return imported.model


def as_others_see_it(model):
    return re.sub(rb'<attribute name="treefall-restore-[^>]*/>', b"", write_model(model, "mef").data)


@pytest.mark.parametrize("format", ["json", "mef"])
def test_these_formats_restore_the_whole_model(format):
    models = [random_model(seed, event_trees=True) for seed in SEEDS]
    for model in [*models, EVERYTHING, *(load_example(example.key) for example in list_examples())]:
        if format == "json" or not has_dynamic_gates(model):  # Open-PSA gets their static bound
            assert through(model, format) == model


@pytest.mark.parametrize("format", ["ftp", "equations", "csv", "xlsx"])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_other_formats_give_the_same_results(format, seed):
    model = random_model(seed)
    back = through(model, format)
    for gate in model.gates.values():
        assert oracle.probability(back, gate.name) == pytest.approx(oracle.probability(model, gate.name), rel=1e-12)
        assert oracle.cut_sets(back, gate.name) == oracle.cut_sets(model, gate.name)
    for event in model.events.values():
        assert oracle.event(back, event.name).description.split() == event.description.split()
    assert {back.name_of(tree.top) for tree in back.trees.values()} == {
        model.name_of(tree.top) for tree in model.trees.values()
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_open_psa_means_the_same_without_our_notes(seed):
    model = random_model(seed, event_trees=True)
    back = oracle.read(as_others_see_it(model)).model
    back.mission_time = model.mission_time
    assert oracle.sequence_values(back) == pytest.approx(oracle.sequence_values(model), rel=1e-9)
    for gate in model.gates.values():
        assert oracle.probability(back, gate.name) == pytest.approx(oracle.probability(model, gate.name), rel=1e-9)


@scram.needs_scram
@pytest.mark.parametrize("seed", SEEDS)
def test_scram_gets_our_values_from_an_export(seed, tmp_path):
    model = random_model(seed, event_trees=True)
    (path := tmp_path / "model.xml").write_bytes(write_model(model, "mef").data)
    assert scram.refusal(path) == ""
    report = scram.scram_report(path, options=["--mission-time", model.mission_time])
    sequences = {name.replace("_", " "): value for (_, name), value in scram.sequence_values(report).items()}
    assert sequences == pytest.approx(oracle.sequence_values(model), rel=1e-5)
    tops = sorted(oracle.probability(model, model.name_of(tree.top)) for tree in model.trees.values())
    assert sorted(scram.gate_values(report).values()) == pytest.approx(tops, rel=1e-5)


@scram.needs_scram
def test_scram_validates_the_examples_and_a_draft_that_uses_everything(tmp_path):
    for model in [EVERYTHING, *(load_example(example.key) for example in list_examples())]:
        (path := tmp_path / "model.xml").write_bytes(write_model(model, "mef").data)
        assert scram.refusal(path) == "", model.name


@pytest.mark.parametrize("format", ["ftp", "equations", "csv", "xlsx"])
def test_an_export_names_what_it_leaves_out(format):
    warnings = " ".join(write_model(EVERYTHING, format).warnings)
    for part in ("CCF groups", "substitutions", "event trees", "parameters", "results will differ", "point values"):
        assert part in warnings
    assert through(EVERYTHING, format).events


@pytest.mark.parametrize("format", ["json", "mef", "ftp", "equations", "csv", "xlsx"])
def test_a_model_that_fits_is_exported_without_warnings(format):
    model = oracle.read("Top = A * B + C\nA = 0.1\nB = 0.2\nC = 0.3").model
    assert write_model(model, format).warnings == []


@pytest.mark.parametrize("format", ["mef", "ftp", "equations", "csv", "xlsx"])
def test_initiating_frequencies_survive(format):
    back = through(oracle.read((oracle.DATA / "two-initiators.ftp").read_bytes()).model, format)
    for name, frequency in (("I1", 2.0), ("I2", 0.5)):
        assert oracle.event(back, name).type == "initiating"
        assert oracle.event(back, name).failure.frequency == frequency


@pytest.mark.parametrize("format", ["json", "mef", "ftp", "equations", "csv", "xlsx"])
def test_elements_of_one_name_are_not_merged(format):
    events = {key: {"name": "Pump", "failure": {"model": "probability", "probability": 0.5}} for key in "ab"}
    model = parse_model(
        {"name": "", "events": events, "gates": {"g": {"name": "T", "type": "and", "inputs": ["a", "b"]}}}
    )
    assert oracle.probability(through(model, format), "T") == 0.25


@pytest.mark.parametrize("format", ["mef", "ftp", "equations", "csv", "xlsx"])
@pytest.mark.slow
def test_a_deep_chain_and_a_wide_gate_go_out_and_in(format):
    size = 6000  # past Python's recursion limit, and more inputs than a workbook's cell holds
    events = {f"e{n}": {"name": f"E{n}"} for n in range(size)}
    gates = {f"g{n}": {"name": f"G{n}", "type": "not", "inputs": [f"g{n + 1}"], "inline": n > 0} for n in range(1500)}
    gates["g1500"] = {"name": "Wide", "type": "or", "inputs": list(events)}
    back = through(parse_model({"name": "", "events": events, "gates": gates}), format)
    assert len(back.gates[oracle.named(back, "Wide")].inputs) == len(back.events) == size
    key, negations = oracle.named(back, "G0"), 0
    while (gate := back.gates[key]).name != "Wide":
        [key], negations = gate.inputs, negations + (gate.type == "not")
    assert negations % 2 == 0
    assert negations > 1400


@scram.needs_scram
def test_scram_validates_paths_that_loop_or_ask_out_of_order_and_a_rate_of_zero(tmp_path):
    model = load_example("pressure-tank")
    [(key, tree)] = model.event_trees.items()
    tree.barriers.reverse()
    tree.root.paths[0].sequence, tree.root.paths[0].transfer = None, key
    document = model.to_json()
    document["events"]["n-RF"]["failure"] = {"model": "repairable", "rate": 0, "repair_time": 8}
    model = parse_model(document)
    (path := tmp_path / "model.xml").write_bytes(write_model(model, "mef").data)
    assert scram.refusal(path) == ""
    assert through(model, "mef") == model


def test_a_change_made_in_another_program_is_never_undone():
    model = load_example("cooling-pumps")
    model.ccf_groups["pumps"].probability = 0.01
    model.hep_floor = 1e-5
    changed = write_model(model, "mef").data.replace(b'<float value="0.01"/>', b'<float value="0.03"/>', 1)
    imported = oracle.read(changed)
    assert imported.model.ccf_groups["pumps"].probability is None
    assert oracle.event(imported.model, "A").failure.probability == 0.03
    assert imported.model.hep_floor == 1e-5
    assert "was changed after Treefall exported it" in imported.warnings[0]


@scram.needs_scram
@pytest.mark.parametrize(
    ("group", "subsets"),
    [
        ({"model": "alpha-staggered", "factors": [0.9, 0.08, 0.02]}, (0.009, 0.0004, 0.0002)),
        ({"model": "basic-parameter", "factors": [0.02, 0.003, 0.0007]}, (0.02, 0.003, 0.0007)),
        ({"model": "beta", "factors": [0.1]}, (0.009, 0, 0.001)),
    ],
)
def test_scram_expands_our_ccf_groups_as_we_define_them(group, subsets, tmp_path):
    document = load_example("cooling-pumps").to_json()
    document["ccf_groups"]["pumps"] |= group
    (path := tmp_path / "model.xml").write_bytes(write_model(parse_model(document), "mef").data)
    one, two, three = subsets
    fewer_than_two = (1 - one) ** 3 + 3 * one * (1 - one) ** 2
    expected = 1 - fewer_than_two * (1 - two) ** 3 * (1 - three)
    assert scram.gate_values(scram.scram_report(path)) == {"Top": pytest.approx(expected, rel=1e-5)}
