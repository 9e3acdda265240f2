"""Who changed what, named versions, comparing and restoring."""

import pytest
from playwright.sync_api import expect

from tests.browser.teamwork import COOLING, join, node, revising, stored
from tests.calls import event, fire, fork


@pytest.fixture
def model(page, open_model, api, api_for):
    """Revision 2, Bob's, makes TOP = A + B * D: 1 - 0.99 x 0.95 = 0.0595. Revision 3 doubles A, which gives 0.069."""
    model = open_model(COOLING)
    bob = api_for("bob")
    api.put(f"/models/{model}/members/bob", json={"role": "editor"})
    with revising(bob, model) as document:
        del document["events"]["C"]
        document["events"]["D"] = event("D", 0.5, description="Diesel pump stops")
        document["gates"]["G1"]["inputs"] = ["B", "D"]
    with revising(api, model) as document:
        document["events"]["A"]["failure"]["probability"] = 0.02
    expect(page.locator(".node[data-name=TOP]")).to_contain_text("0.0690")  # the page has both revisions
    return model


def revisions(page):
    return page.get_by_role("list", name="Revisions").get_by_role("listitem")


def act_on(page, revision, action):
    page.get_by_role("button", name=f"Actions for revision {revision}", exact=True).click()
    page.get_by_role("menuitem", name=action).click()


def changes(page):
    return page.get_by_role("list", name="Changes")


def figures(page):
    return page.locator(".comparison-figures")


def test_a_revision_shows_its_changes_in_words_in_the_diagram_and_in_the_results(page, model, axe):
    page.get_by_role("link", name="History").click()
    expect(revisions(page)).to_contain_text(["Ada", "Bob", "Ada"])
    expect(changes(page)).to_contain_text("probability: 0.01 → 0.02")
    expect(figures(page)).to_have_text(["0.0595", "0.0690"])

    revisions(page).nth(1).get_by_role("button").first.click()
    expect(changes(page)).to_contain_text("inputs gained: D")
    expect(changes(page)).to_contain_text("inputs lost: C")
    for name, fate in (("G1", "changed"), ("D", "added"), ("C", "deleted")):
        expect(node(page, name)).to_contain_text(fate)
    expect(node(page, "A")).not_to_contain_text("changed")
    expect(figures(page)).to_have_text(["0.0298", "0.0595"])
    expect(page.get_by_text("up 99.7%")).to_be_visible()
    axe(page)

    for side, events in (("gained", "D"), ("lost", "C")):
        page.get_by_role("tab", name=f"Cut sets {side}").click()
        rows = page.get_by_role("tabpanel", name=f"Cut sets {side}").locator("tbody tr")
        expect(rows).to_have_count(1)
        expect(rows.get_by_text(events, exact=True)).to_be_visible()
    axe(page)


def test_naming_comparing_and_restoring(page, new_page, model, api, axe):
    bob = join(api, new_page("bob"), model, "bob")
    page.emulate_media(color_scheme="dark")
    page.get_by_role("link", name="History").click()
    act_on(page, 1, "Name this version")
    page.get_by_label("Name", exact=True).fill("Issue 1")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Named versions").click()
    expect(revisions(page)).to_have_count(1)
    expect(revisions(page)).to_contain_text("Issue 1")

    act_on(page, 1, "Compare with now")
    expect(figures(page)).to_have_text(["0.0298", "0.0690"])
    expect(changes(page).get_by_role("listitem")).to_have_count(4)
    axe(page)
    page.get_by_label("From revision").select_option("3")
    page.get_by_label("To revision").select_option(label="#1 Issue 1")
    expect(figures(page)).to_have_text(["0.0690", "0.0298"])

    act_on(page, 1, "Restore")
    page.get_by_role("dialog").get_by_role("button", name="Restore").click()
    expect(node(bob, "C")).to_be_visible()
    assert stored(api, model) == {"format_version": 1, **COOLING}
    page.get_by_role("button", name="Every change").click()
    expect(revisions(page)).to_have_count(4)
    expect(revisions(page).first).to_contain_text("Restored revision 1")


def test_a_viewer_compares_but_does_not_restore(new_page, model, api):
    viewer = join(api, new_page("cy"), model, "cy", "viewer")
    viewer.get_by_role("link", name="History").click()
    expect(figures(viewer)).to_have_text(["0.0595", "0.0690"])
    viewer.get_by_role("button", name="Actions for revision 1").click()
    expect(viewer.get_by_role("menuitem")).to_have_text(["Compare with now", "Report", "Download"])


def test_an_event_trees_changes_are_shown_with_their_effect_on_an_outcome(page, open_model, api):
    paths = [{"state": "success", "sequence": "safe"}, {"state": "failure", "sequence": "lost"}]
    tree = {
        "name": "Fire",
        "initiator": {"name": "Ignition", "frequency": 0.5},
        "barriers": [{"id": "sprinklers", "name": "Sprinklers", "probability": 0.1}],
        "sequences": [{"id": "safe", "name": "Put out"}, {"id": "lost", "name": "Building lost"}],
        "root": {"barrier": "sprinklers", "paths": paths},
    }
    model = open_model({"name": "Store", "event_trees": {"fire": tree}})
    with revising(api, model) as document:
        document["event_trees"]["fire"]["barriers"][0]["probability"] = 0.02
    page.get_by_role("link", name="History").click()
    page.get_by_role("button", name="Actions for revision 2").wait_for()
    revisions(page).first.get_by_role("button").first.click()
    expect(changes(page)).to_contain_text("barrier Sprinklers, probability: 0.1 → 0.02")
    expect(page.get_by_role("application", name="Changes to Fire").get_by_text("changed")).to_have_count(1)
    expect(figures(page)).to_have_text(["0.0500/yr", "0.0100/yr"])


def test_a_new_barrier_is_told_and_a_renumbered_sequence_is_compared_with_itself(page, open_model, api):
    model = open_model(fire())
    with revising(api, model) as document:
        tree = document["event_trees"]["fire"]
        tree["barriers"].append({"id": "c", "name": "C", "probability": 0.5})
        tree["root"]["paths"][0] = {"state": "success", **fork("c", {"sequence": "safe"}, {"sequence": "new"})}
        tree["sequences"][1]["name"], tree["sequences"][2]["name"] = "S3", "S4"
        tree["sequences"].append({"id": "new", "name": "S2"})
    page.get_by_role("link", name="History").click()
    page.get_by_role("button", name="Added barrier C").click()
    expect(changes(page)).to_contain_text("sequence S2 added, path gained: A works, C fails")
    page.get_by_label("What to compare").select_option("fire saved")
    expect(figures(page)).to_have_text(["0.0800", "0.0800"])


def test_two_versions_that_make_a_cycle_together_are_drawn(page, open_model, api):
    model = open_model(COOLING)
    with revising(api, model) as document:
        document["gates"]["TOP"]["inputs"].remove("G1")
        document["gates"]["G1"]["inputs"].append("TOP")
    page.get_by_role("link", name="History").click()
    page.get_by_role("button", name="Changed TOP, G1").click()
    expect(node(page, "G1")).to_contain_text("unlinked")
    expect(figures(page)).to_have_text(["0.0298", "0.0100"])


def test_an_unfinished_version_shows_its_changes_and_says_why_it_has_no_value(page, open_model, api):
    model = open_model(COOLING)
    with revising(api, model) as document:
        document["gates"]["TOP"]["inputs"].append("C")
        document["gates"]["G1"]["inputs"].remove("C")
        del document["events"]["B"]["failure"]
    page.goto(f"/models/{model}#history")
    page.get_by_role("button", name="Actions for revision 2").wait_for()
    revisions(page).first.get_by_role("button").first.click()
    expect(changes(page)).to_contain_text("failure data: probability 0.1 → none")
    expect(node(page, "C").get_by_text("linked")).to_have_text(["linked", "unlinked"])
    expect(page.locator(".comparison-value")).to_contain_text("'B'")
    expect(figures(page)).to_have_count(0)
