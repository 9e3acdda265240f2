import json

import pytest

from app.analysis.options import Options
from app.analysis.run import analyze
from app.errors import InvalidInputError
from app.formats.event_data.update import update_events
from app.formats.registry import read_model, write_model
from app.model.editing.component_types import self_contained, with_followers
from app.model.editing.edit_validation import validate_edit
from app.model.editing.edits import Change, apply, current
from app.model.validation import parse_model
from tests.formats.oracle import DATA


def chance(value):
    return {"model": "probability", "probability": value}


def two_pumps(failure, /, **first):
    return {
        "name": "Pumps",
        "trees": {"t": {"name": "Both", "top": "top"}},
        "gates": {"top": {"name": "Both", "type": "and", "inputs": ["a", "b"]}},
        "events": {"a": {"name": "A", "component_type": "pump", **first}, "b": {"name": "B", "component_type": "pump"}},
        "component_types": {"pump": {"name": "Pump", "failure": failure}},
    }


def changing(model, collection, key, **fields):
    before = current(model, collection, key)
    return Change(collection=collection, id=key, before=before, after=before | fields)


@pytest.fixture
def traced():
    return parse_model(json.loads((DATA / "format-1-sources.json").read_text()))


def test_data_given_once_reach_every_event():
    assert analyze(parse_model(two_pumps(chance(0.1))), Options()).result.value == pytest.approx(0.01)


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (two_pumps(chance(0.1), failure=chance(0.2)), "Event 'A': its failure data differ .* 'Pump'"),
        (two_pumps(chance(0.1), component_type="valve"), "Event 'A': its component type 'valve' is not defined"),
        (two_pumps(chance(2)), "Component type 'Pump': the probability"),
    ],
)
def test_an_event_cannot_disagree_with_its_type(document, message):
    with pytest.raises(InvalidInputError, match=message):
        parse_model(document)


def test_an_edit_of_the_type_carries_its_events_and_an_edit_of_one_event_is_refused():
    model = parse_model(two_pumps(chance(0.1)))
    changes = with_followers(model, [changing(model, "component_types", "pump", failure=chance(0.3))])
    assert apply(model, changes) == parse_model(two_pumps(chance(0.3)))
    alone = with_followers(model, [changing(model, "events", "a", failure=chance(0.3))])
    with pytest.raises(InvalidInputError, match="differ"):
        validate_edit(apply(model, alone), alone)


def test_a_distribution_is_drawn_once_for_the_events_of_a_type():
    uniform = chance({"operation": "uniform-deviate", "arguments": [0, 1]})
    model = parse_model(parse_model(two_pumps(uniform)).to_json())
    # The mean of p squared is 1/3. Drawn apart, it would be 1/4.
    assert analyze(model, Options(kind="uncertainty", samples=2000)).result.mean == pytest.approx(1 / 3, rel=0.01)


def test_a_type_leaves_its_model_with_its_parameters_written_in(traced):
    assert self_contained(traced, "pump").failure.rate == 2e-6


def test_a_table_takes_an_event_off_its_type_and_says_so():
    update = update_events(parse_model(two_pumps(chance(0.1))), "new.csv", b"Name,Probability\nA,0.5\nB,0.1\n")
    assert [event.component_type for event in update.model.events.values()] == [None, "pump"]
    assert any("leave their component types: 'A'" in warning for warning in update.preview.warnings)


def test_exports_keep_types_and_sources_or_warn(traced):
    assert read_model([("out.xml", write_model(traced, "mef").data)]).model == traced
    warned = " ".join(write_model(traced, "csv").warnings)
    assert all(lost in warned for lost in ("component types", "sources of data", "logo"))
