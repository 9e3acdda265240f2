"""Component types that are taken from another model."""

from tests.calls import analyse, change, document_of, edit, motor, ok, patch, refused, store

RATE = {"model": "rate", "rate": {"parameter": "p"}}
SITE = {
    "name": "Site data",
    "parameters": {"p": {"name": "Pump rate", "value": 2e-6}},
    "component_types": {"pump": {"name": "Pump", "failure": RATE, "data_source": "Handbook"}},
}


def test_a_change_in_the_library_is_offered_and_only_then_reaches_the_events(api, bob):
    library, path = store(api, SITE), store(api, bob="editor")
    taking = {"library": library.split("/")[-1]}
    refused(bob.post(f"{path}/component-types", json=taking), 404)
    ok(api.post(f"{path}/component-types", json=taking))
    [(key, pump)] = document_of(api, path)["component_types"].items()
    assert (pump["failure"]["rate"], pump["data_source"]) == (2e-6, "Handbook")
    ok(edit(api, path, patch("events", "a", component_type=key, failure=pump["failure"]), revision=2))
    assert ok(api.get(f"{path}/component-types/updates"))["items"] == []

    ok(edit(api, library, patch("parameters", "p", SITE, value=5e-6)))
    [update] = ok(api.get(f"{path}/component-types/updates"))["items"]
    assert [update[side]["failure"]["rate"] for side in ("current", "offered")] == [2e-6, 5e-6]
    [hidden] = ok(bob.get(f"{path}/component-types/updates"))["items"]
    assert hidden["offered"] is None and "not shared" in hidden["reason"]
    assert document_of(api, path)["events"]["a"]["failure"]["rate"] == 2e-6

    ok(api.post(f"{path}/component-types", json=taking))
    document = document_of(api, path)
    assert (list(document["component_types"]), document["events"]["a"]["failure"]["rate"]) == ([key], 5e-6)


def test_joining_a_type_while_someone_changes_it_never_leaves_the_two_apart(api):
    old, new = motor()["events"]["a"]["failure"], motor()["events"]["b"]["failure"]
    path = store(api, motor() | {"component_types": {"t": {"name": "T", "failure": old}}})
    ok(edit(api, path, patch("events", "a", component_type="t")))
    ok(edit(api, path, change("component_types", "t", {"name": "T", "failure": old}, {"name": "T", "failure": new})))
    assert document_of(api, path)["events"]["a"]["failure"] == new
    refused(edit(api, path, patch("events", "c", component_type="t", failure=old)), 409)


def test_an_uncertainty_result_goes_out_of_date_when_an_event_leaves_its_type(api):
    document = motor() | {"component_types": {"t": {"name": "T", "failure": motor()["events"]["a"]["failure"]}}}
    document["events"]["a"]["component_type"] = "t"
    path = store(api, document)
    jobs = [analyse(api, path, kind=kind, samples=10)["id"] for kind in ("cut-sets", "uncertainty")]
    ok(edit(api, path, patch("events", "a", document, component_type=None)))
    assert [ok(api.get(f"/analyses/{job}"))["current"] for job in jobs] == [True, False]
