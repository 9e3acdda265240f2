import json

import pytest

from app.model.digest import logic_digest
from app.model.validation import parse_model
from tests.calls import analyse, change, edit, fire, motor, ok, patch, refused, store
from tests.formats.oracle import DATA

OUT = {"name": "Out", "states": {"a": True}}


def dynamic():
    return json.loads((DATA / "format-1-dynamic.json").read_text())


def changed(document, place, value):
    *steps, last = place.split(".")
    holder = document
    for step in steps:
        holder = holder[int(step) if step.isdigit() else step]
    holder[last] = value
    return parse_model(document)


@pytest.mark.parametrize(
    ("make", "place", "value", "matters"),
    [
        (motor, "name", "Engine", False),
        (motor, "trees.t.name", "Stalls", False),
        (motor, "gates.g1.description", "Words", False),
        (motor, "events.a.data_source", "A handbook", False),
        (motor, "events", dict(reversed(motor()["events"].items())), False),
        (motor, "cases", {"c": OUT}, False),
        (fire, "event_trees.fire.barriers.0.description", "Words", False),
        (motor, "events.a.name", "Other", True),
        (motor, "events.a.failure.probability", 0.5, True),
        (motor, "gates.g1.type", "or", True),
        (motor, "trees.t.top", "g1", True),
        (motor, "mission_time", 24, True),
        (fire, "event_trees.fire.barriers.0.probability", 0.5, True),
        (dynamic, "events.s.dormancy", 0.5, True),
        (dynamic, "gates.power.probability", 0.5, True),
        (dynamic, "gates.order.inputs", ["d", "a"], True),
        (fire, "end_states.loss.severity", 2, True),
    ],
)
def test_the_digest_changes_with_all_but_wording(make, place, value, matters):
    assert (logic_digest(changed(make(), place, value)) != logic_digest(parse_model(make()))) == matters


def test_a_result_is_current_while_what_it_depends_on_is_the_same(api):
    document = motor() | {"cases": {"c": OUT}}
    path = store(api, document)
    asked = {"base": {}, "case": {"case": "Out"}, "groups": {"kind": "groups", "groups": [{"events": ["A"]}]}}
    names = {analyse(api, path, **options)["id"]: name for name, options in asked.items()}
    assert all(api.get(f"/analyses/{key}/workbook").is_success for key in names)

    def current_after(*changes):
        ok(edit(api, path, *changes))
        listed = {names[row["id"]] for row in ok(api.get(f"{path}/analyses"))["items"] if row["current"]}
        assert {names[key] for key in ok(api.get(f"{path}/analyses/current"))["analyses"]} == listed
        return listed

    logic = patch("gates", "g1", type="or")
    assert current_after(patch("events", "a", description="Words")) == {"base", "case", "groups"}
    assert current_after(logic) == set()
    assert current_after(change("gates", "g1", logic["after"], logic["before"])) == {"base", "case", "groups"}
    assert current_after(patch("cases", "c", document, states={"a": False})) == {"base", "groups"}
    assert current_after(patch("events", "b", attributes={"train": "1"})) == {"base"}
    assert len(ok(api.get(f"{path}/analyses/current", params={"revision": 2}))["analyses"]) == 3


def test_a_cut_set_is_explained_with_the_latest_wording_and_the_logic_that_was_analysed(api):
    path = store(api)
    address = f"/analyses/{analyse(api, path)['id']}/explanation"
    ok(edit(api, path, patch("events", "b", description="Belt")))
    explained = ok(api.get(address, params={"event": ["B", "C"]}))
    assert [(row["name"], row["description"]) for row in explained["events"]] == [("B", "Belt"), ("C", "")]
    ok(edit(api, path, patch("gates", "g1", type="or")))
    assert [step["name"] for step in ok(api.get(address, params={"event": ["B", "C"]}))["path"]] == [
        "TOP",
        "G1",
        "B",
        "C",
    ]
    assert "'Z'" in refused(api.get(address, params={"event": "Z"}), 422)
