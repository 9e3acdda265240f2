"""Two browsers on one model, each through its own web process."""

import pytest
from playwright.sync_api import expect

from tests.browser.teamwork import (
    COOLING,
    add_event,
    describe,
    edits_delayed,
    expect_saved,
    inspector,
    join,
    node,
    revising,
    stored,
)
from tests.processes import Server


@pytest.fixture(scope="module")
def second_server(_served):
    """Started once for all these tests."""
    with Server(**_served[0].location, job_slots=0) as second:
        yield second


@pytest.fixture
def pair(page, new_page, second_server, open_model, api, console):
    """Ada's page, Bob's page on the second server, and the model's id."""
    console.allow(r"(ERR_FAILED|status of 409).*/edits")
    model = open_model(COOLING)
    return page, join(api, new_page("bob", server=second_server), model, "bob"), model


def descriptions(document):
    return {element.get("description") for kind in ("gates", "events") for element in document[kind].values()}


def drawn(page):
    page.get_by_role("button", name="Fit to screen").click()
    boxes = page.get_by_role("treeitem")
    return boxes.evaluate_all("all => all.map((box) => [box.dataset.name, box.querySelector('title').textContent])")


def test_both_end_with_the_same_document_and_every_edit(pair, api):
    ada, bob, model = pair
    describe(ada, "A", "Header breaks")
    expect(node(bob, "A")).to_contain_text("Header breaks")
    describe(bob, "B", "Duty pump trips")
    expect(node(ada, "B")).to_contain_text("Duty pump trips")

    # Neither has seen the other's next edits when making their own, and both add to the same gate.
    with edits_delayed(ada), edits_delayed(bob):
        for page, words in ((ada, "Strainer blocks"), (bob, "Valve sticks")):
            add_event(page, "G1", words)
        describe(ada, "C", "Standby pump fails to start")
        node(bob, "C").click()
        inspector(bob).get_by_label("Name", exact=True).fill("STANDBY")
        bob.keyboard.press("Enter")
    expect_saved(ada, bob)

    document = stored(api, model)
    assert descriptions(document) == {
        *("No cooling", "Both pumps stop", "Header breaks", "Duty pump trips"),
        *("Standby pump fails to start", "Strainer blocks", "Valve sticks"),
    }
    assert (len(document["gates"]["G1"]["inputs"]), document["events"]["C"]["name"]) == (4, "STANDBY")
    names = [event["name"] for event in document["events"].values()]
    assert len(set(names)) == len(names)
    for page in (ada, bob):
        for text in ("Strainer blocks", "Valve sticks", "STANDBY: Standby pump fails to start"):
            expect(page.get_by_role("treeitem", name=text)).to_be_attached()
    seen = drawn(ada), drawn(bob)
    ada.reload()
    expect(node(ada, "TOP")).to_be_visible()
    assert seen[0] == seen[1] == drawn(ada)


def test_undo_takes_back_only_ones_own_edits(pair, api):
    ada, bob, model = pair
    add_event(ada, "G1", "Strainer blocks")
    expect(bob.get_by_role("treeitem", name="Strainer blocks")).to_be_attached()
    add_event(bob, "G1", "Valve sticks")
    describe(bob, "A", "Header breaks")
    expect(node(ada, "A")).to_contain_text("Header breaks")

    ada.get_by_role("button", name="Undo").click()
    expect(bob.get_by_role("treeitem", name="Strainer blocks")).to_have_count(0)
    expect(ada.get_by_role("button", name="Undo")).to_be_disabled()
    document = stored(api, model)
    inputs = [document["events"][each]["description"] for each in document["gates"]["G1"]["inputs"]]
    assert inputs == ["Duty pump stops", "Standby pump stops", "Valve sticks"]
    assert document["events"]["A"]["description"] == "Header breaks"


def test_a_true_conflict_shows_both_sides_and_loses_neither(pair, api, axe):
    ada, bob, model = pair
    with edits_delayed(bob):
        describe(bob, "A", "Bob's wording")
        describe(bob, "B", "Bob's next edit")
        describe(ada, "A", "Ada's wording")
        expect_saved(ada)
    dialog = bob.get_by_role("dialog", name="Ada changed the same thing")
    expect(dialog.get_by_role("cell")).to_have_text(["Ada's wording", "Bob's wording"])
    axe(bob)
    dialog.get_by_role("button", name="Keep mine", exact=True).click()

    expect(node(ada, "A")).to_contain_text("Bob's wording")
    expect(node(ada, "B")).to_contain_text("Bob's next edit")
    assert "Ada's wording" in descriptions(api.get(f"/models/{model}/revisions/2").json()["document"])


def test_an_edit_to_what_another_has_deleted_is_not_lost(pair, api):
    ada, bob, model = pair
    with edits_delayed(bob):
        add_event(bob, "G1", "Valve sticks")
        node(ada, "G1").click()
        ada.keyboard.press("Delete")
        expect(node(ada, "G1")).to_have_count(0)
        expect_saved(ada)
    bob.get_by_role("dialog").get_by_role("button", name="Keep mine", exact=True).click()
    expect_saved(bob)
    document = stored(api, model)
    assert "Valve sticks" in {document["events"][each]["description"] for each in document["gates"]["G1"]["inputs"]}


def test_each_sees_what_the_other_is_looking_at(pair, api, axe):
    ada, bob, model = pair
    with revising(api, model) as document:
        document["gates"]["FIRE"] = {"name": "FIRE", "type": "or", "inputs": ["A"]}
        document["trees"]["fire"] = {"name": "Fire", "top": "FIRE"}
    node(bob, "B").click()
    expect(ada.get_by_role("button", name="Bob, looking at B")).to_be_visible()
    expect(node(ada, "B").locator("[data-part=mark]")).to_contain_text("Bob")
    expect(bob.get_by_role("group", name="Also here").get_by_role("button")).to_have_count(1)
    axe(ada)

    bob.get_by_role("link", name="Fire").click()
    expect(ada.get_by_role("link", name="Fire").get_by_title("Bob")).to_be_visible()
    expect(node(ada, "B").locator("[data-part=mark]")).to_have_count(0)
    ada.get_by_role("button", name="Bob, looking at Fire").click()
    expect(node(ada, "FIRE")).to_be_visible()

    bob.close()
    expect(ada.get_by_role("group", name="Also here")).to_have_count(0)
