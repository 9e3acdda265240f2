import pytest

from app.analysis.options import Options
from app.analysis.run import analyze
from app.errors import InvalidInputError
from app.examples import list_examples, load_example
from app.model.document import COLLECTIONS
from app.model.dynamic.plain_gates import has_dynamic_gates
from app.model.problems import find_problems
from tests.formats import oracle


def result(key, **options):
    return analyze(load_example(key), Options(**options)).result


def sets(rows):
    return sorted(" ".join(sorted(row.events)) for row in rows)


@pytest.mark.parametrize("example", list_examples(), ids=lambda example: example.key)
def test_an_example_is_finished_and_described(example):
    model = load_example(example.key)
    assert find_problems(model) == []
    elements = [model, *(element for name in COLLECTIONS for element in getattr(model, name).values())]
    elements += [
        part for tree in model.event_trees.values() for part in (tree.initiator, *tree.barriers, *tree.sequences)
    ]
    assert [element.name for element in elements if not element.description] == []
    for tree in () if has_dynamic_gates(model) else model.trees.values():  # the oracle knows only static gates
        top = model.name_of(tree.top)
        if example.key == "storage-tank" and tree.top == "top":
            continue  # a sum of frequencies, which the oracle does not give. It has its own test
        assert result(example.key, top=top, ccf=False, basis="instant").value == pytest.approx(
            oracle.probability(model, top)
        )


def test_only_examples_can_be_loaded():
    with pytest.raises(InvalidInputError, match="There is no example"):
        load_example("../examples/motor")


def test_the_gas_leak_comes_first():
    assert list_examples()[0].key == "gas-leak"
    assert sets(result("gas-leak").cut_sets) == ["B1", "B2 B3", "B2 B4 B6", "B2 B5 B6"]


def test_the_pressure_tank():
    conditional = [row.conditional for row in result("pressure-tank", kind="sequences").sequences]
    assert conditional == pytest.approx([0.970219, 0.0220381, 0.00774311], rel=1e-5)


def test_the_storage_tank():
    both = 0.01 + 0.99 * (1 - 0.96 * 0.95) * (1 - 0.985 * 0.98)  # the alarm and the trip share their power
    top = 2 * 0.1 * both + 0.02 * 0.3 * 0.1 + 0.01 * 0.5 * 0.05
    assert result("storage-tank", top="Spill").value == pytest.approx(top)
    fire, river = result("storage-tank", kind="lopa").consequences
    assert (fire.value, fire.required_sil, river.value) == pytest.approx((top * 0.2 * 0.3 * 0.2, 1, top * 0.01))


def test_two_systems():
    rows = {row.name: row for row in result("two-systems", kind="sequences").sequences}
    assert sets(rows["S2"].cut_sets) == ["A", "G"]


def test_five_causes_matter_on_the_plant_floor():
    causes = result("plant-floor", kind="common-cause").causes
    assert len(causes) == 20
    assert {row.cause: sets(row.cut_sets) for row in causes if row.count} == {
        "I2": ["B1 B2", "B1 B7 B8"],
        "S1": ["B10 B11 B2"],
        "S3": ["B1 B4"],
        "T2": ["B12 B3 B4"],
        "O1": ["B1 B12 B3"],
    }


def test_the_recovery_combinations():
    assert sets(result("recovery", kind="recovery").combinations) == ["H1 H2", "H1 H3", "H2 H3"]
