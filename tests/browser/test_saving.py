"""Edits reach the server whatever happens on the way, and meet other people's without loss."""

from contextlib import suppress

import pytest
from playwright.sync_api import Error, expect

from tests.browser.drawing import (
    GAS_LEAK_GATES,
    box,
    events_of,
    logic_of,
    press,
    saved_document,
    shown_document,
    tree_of,
    type_keys,
    value_of,
)
from tests.browser.teamwork import edits_delayed, revising


@pytest.fixture
def model(page, open_model, console):
    console.allow("Failed to load resource")
    key = open_model(tree_of(GAS_LEAK_GATES))
    expect(box(page, "G1")).to_be_visible()
    return key


def test_no_edit_is_lost_when_the_server_stops_and_the_page_is_reloaded(page, api, server, model):
    box(page, "G5").click()
    type_keys(page, "eBefore\t0.1\n")
    server.kill()
    type_keys(page, "eWhile it is away\t0.2\n")
    box(page, "B1").click()
    press(page, "Delete")
    expect(page.locator(".save-state")).to_contain_text("waiting")
    expect(value_of(page, "G1")).to_have_count(0)
    with suppress(Error):  # the connection is refused, unless a proxy answers
        page.reload()
    expect(page.locator(".save-state")).to_have_count(0)
    server.start()
    page = page.context.new_page()
    page.goto(f"/models/{model}")
    document = saved_document(page, api)
    assert logic_of(document) == {**GAS_LEAK_GATES, "G1": ("or", ["G2", "G3"]), "G5": ("or", ["B4", "B5", "B7", "B8"])}
    assert [events_of(document)[name]["description"] for name in ("B7", "B8")] == ["Before", "While it is away"]
    assert shown_document(page) == document


def test_what_is_half_typed_survives_a_reload(page, api, model):
    box(page, "B1").click()
    type_keys(page, "\nHole in the cyl")
    page.reload()
    assert saved_document(page, api)["events"]["B1"].get("description") == "Hole in the cyl"


def test_an_edit_whose_answer_was_lost_is_applied_once(page, api, model):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    page.route("**/stream?*", lambda route: route.abort())
    page.reload()
    page.route("**/edits", lose_the_answer)
    box(page, "G5").click()
    press(page, "a")
    expect(page.locator(".save-state")).to_contain_text("1 edit waiting")
    page.unroute_all(behavior="wait")
    page.reload()
    assert logic_of(saved_document(page, api))["G5"][0] == "and"
    assert api.get(f"/models/{model}").json()["revision"] == 2


def test_an_answer_that_breaks_off_is_asked_for_again(page, api, model):
    page.route("**/stream?*", lambda route: route.abort())
    page.reload()
    box(page, "G5").click()
    expect(value_of(page, "G5")).to_have_text("0.190")
    page.evaluate(
        """() => {
        const { text } = Response.prototype;
        Response.prototype.text = function () {
            if (!this.url.endsWith("/edits")) return text.call(this);
            Response.prototype.text = text;
            return Promise.reject(new TypeError("network error"));
        };
    }"""
    )
    press(page, "a")
    expect(value_of(page, "G5")).to_have_text("1.00e-2")
    assert api.get(f"/models/{model}").json()["revision"] == 2


def test_an_edit_sends_only_the_change(page, model):
    box(page, "G5").click()
    with page.expect_request("**/edits") as request:
        press(page, "a")
    gate = {"name": "G5", "inputs": ["B4", "B5"]}
    change = {"collection": "gates", "id": "G5", "before": {**gate, "type": "or"}, "after": {**gate, "type": "and"}}
    assert request.value.post_data_json["changes"] == [change]


def test_undo_leaves_later_changes_by_others(page, api, model):
    box(page, "G5").click()
    type_keys(page, "eMine\n")
    saved_document(page, api)
    with revising(api, model) as document:
        document["gates"]["G5"]["inputs"].append("B1")
        document["gates"]["G5"]["description"] = "Theirs"
    expect(box(page, "G5")).to_contain_text("Theirs")
    press(page, "ControlOrMeta+z")
    document = saved_document(page, api)
    assert document["gates"]["G5"] == {
        "name": "G5",
        "description": "Theirs",
        "type": "or",
        "inputs": ["B4", "B5", "B1"],
    }
    assert "B7" not in events_of(document)


@pytest.mark.parametrize(("button", "kept"), [("Keep mine", "Mine"), ("Keep theirs", "Theirs")])
def test_a_conflict_shows_both_sides_and_keeps_the_rest_of_each(page, api, model, axe, button, kept):
    with edits_delayed(page):
        box(page, "B1").click()
        type_keys(page, "\nMine\t0.5\n")
        with revising(api, model) as document:
            document["events"]["B1"].update(description="Theirs", location="Kitchen")
    expect(page.get_by_role("row", name="B1, description")).to_contain_text("TheirsMine")
    axe(page)
    page.get_by_role("button", name=button, exact=True).click()
    document = saved_document(page, api)
    event = document["events"]["B1"]
    assert (event["description"], event["location"], event["failure"]["probability"]) == (kept, "Kitchen", 0.5)
    assert shown_document(page) == document
    press(page, "ControlOrMeta+z")
    assert saved_document(page, api)["events"]["B1"]["description"] == ({"Mine", "Theirs"} - {kept}).pop()


def test_a_conflict_in_a_barrier_shows_how_the_sides_differ(page, api, open_model, console):
    console.allow("Failed to load resource")
    tree = {"name": "Leak", "barriers": [{"id": "x", "name": "Alarm", "gate": "G5"}]}
    model = open_model({**tree_of(GAS_LEAK_GATES), "event_trees": {"e": tree}})
    page.get_by_role("link", name="Tree", exact=True).click()
    with edits_delayed(page):
        box(page, "G5").click()
        press(page, "p")
        type_keys(page, "iAbove\n")
        with revising(api, model) as document:
            document["event_trees"]["e"]["barriers"] = [{"id": "x", "name": "Alarm", "probability": 0.25}]
    cells = page.get_by_role("row", name="Leak, barriers").get_by_role("cell")
    expect(cells).to_have_text(["Alarm (probability 0.25)", "Alarm (gate G6)"])


def test_two_people_who_add_at_once_get_different_names(page, api, model):
    with edits_delayed(page):
        box(page, "G5").click()
        type_keys(page, "eMine\n")
        with revising(api, model) as document:
            document["events"]["theirs"] = {"name": "B7", "description": "Theirs"}
    expect(box(page, "B8")).to_contain_text("Mine")
    assert logic_of(saved_document(page, api))["G5"] == ("or", ["B4", "B5", "B8"])
    press(page, "ControlOrMeta+z")
    assert sorted(events_of(saved_document(page, api)))[-2:] == ["B6", "B7"]


def test_my_side_of_a_conflict_can_be_kept_as_a_copy(page, api, model):
    with edits_delayed(page):
        box(page, "B1").click()
        type_keys(page, "\nMine\n")
        with revising(api, model) as document:
            document["events"]["B1"]["description"] = "Theirs"
    page.get_by_role("button", name="mine as a copy").click()
    assert saved_document(page, api)["events"]["B1"]["description"] == "Theirs"
    [copy] = [item for item in api.get("/models").json()["items"] if item["name"] == "Tree (my version)"]
    assert api.get(f"/models/{copy['id']}").json()["document"]["events"]["B1"]["description"] == "Mine"


def test_keeping_my_addition_brings_back_the_gate_that_they_deleted(page, api, model):
    with edits_delayed(page):
        box(page, "G5").click()
        type_keys(page, "eMine\n")
        with revising(api, model) as document:
            document["gates"]["G4"]["inputs"] = ["B6"]
            del document["gates"]["G5"], document["events"]["B4"], document["events"]["B5"]
    page.get_by_role("button", name="Keep mine").click()
    document = saved_document(page, api)
    assert logic_of(document) == {**GAS_LEAK_GATES, "G4": ("and", ["B6", "G5"]), "G5": ("or", ["B4", "B5", "B7"])}
    assert events_of(document)["B7"]["description"] == "Mine"


@pytest.mark.parametrize(
    ("button", "g2", "g5"),
    [("Keep mine", ["B2", "B3", "G5"], ["B4", "B5"]), ("Keep theirs", ["B2", "B3"], ["B4", "B5", "G2"])],
)
def test_two_edits_that_make_a_cycle(page, api, model, button, g2, g5):
    with edits_delayed(page):
        box(page, "G2").click()
        type_keys(page, "rG5\n")
        with revising(api, model) as document:
            document["gates"]["G5"]["inputs"].append("G2")
    expect(page.get_by_role("dialog")).to_contain_text("cycle")
    page.get_by_role("button", name=button, exact=True).click()
    assert logic_of(saved_document(page, api)) == {**GAS_LEAK_GATES, "G2": ("and", g2), "G5": ("or", g5)}
