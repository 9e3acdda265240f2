"""A bow-tie as a workshop draws it: threats, barriers and consequences, in one picture."""

import pytest
from lxml import etree
from playwright.sync_api import expect

from tests.bow_ties.drawn import bow_tie
from tests.browser.analysing import enter, open_page
from tests.browser.bow_ties import Facilitator, card, drag_to, lines_of
from tests.browser.drawing import expect_toast, export, press, saved_document, type_keys
from tests.browser.event_trees import OVERFLOWS
from tests.browser.teamwork import edits_delayed, expect_saved, inspector


def small():
    return bow_tie({"Overfill": ["Alarm", "Trip"], "Impact": ["Guard"]}, {"Fire": ["Foam"]})


def test_a_tank_bow_tie_is_built_in_one_view_and_then_quantified(page, api, axe):
    user = Facilitator(page)
    page.goto("/")
    user.click(page.get_by_role("button", name="New bow-tie"))
    user.enter("Petrol in a tank", "Petrol escapes", "Overfilling", "Level alarm", "Level trip")
    view = page.url
    user.press("d")
    user.enter("Trip is bypassed", "Bypass permit")
    user.press("t")
    user.enter("Corrosion", "Coating", "Inspection")
    user.press("t")
    user.enter("Vehicle impact", "Crash barrier", "inspection")
    user.press("c")
    user.enter("Pool fire", "Foam")
    user.press("c")
    user.enter("Pollution", "Bund")
    assert user.actions == 40
    assert page.url == view
    document = saved_document(page, api)
    assert lines_of(document) == {
        "Overfilling": ["Level alarm", "Level trip"],
        "Corrosion": ["Coating", "Inspection"],
        "Vehicle impact": ["Crash barrier", "Inspection"],
        "Pool fire": ["Foam"],
        "Pollution": ["Bund"],
    }
    assert (document["name"], len(document["barriers"])) == ("Petrol escapes", 8)
    expect(card(page, "Bypass permit")).to_have_accessible_name("Bypass permit, control")
    assert api.post(f"/models/{view.split('/models/')[1].split('#')[0]}/live").json()["problems"] == []
    axe(page)

    card(page, "Overfilling").click()
    user.press("v")
    user.enter("1", "0.1", "0.01", "0.02", "0.5", "0.1", "0.01", "0.2", "1e-4", "0.5", "1e-3", "0.1")
    # 1 x 0.1 x 0.01 + 0.02 x 0.5 x 0.1 + 0.01 x 0.2 x 0.1
    expect(card(page, "Petrol escapes")).to_contain_text("2.20e-3/yr")
    expect(card(page, "Pool fire")).to_contain_text("1.10e-3/yrNeeds SIL 1")
    expect(card(page, "Pollution")).to_contain_text("2.20e-4/yrTolerable")
    assert page.url == view
    page.get_by_role("button", name="Analyse", exact=True).click()
    expect(page.get_by_role("table", name="sequences", exact=True)).to_contain_text("Pool fire")


def test_barriers_are_moved_reused_and_removed_by_mouse_and_keys(page, api, open_model):
    open_model(small())
    drag_to(page, card(page, "Trip"), card(page, "Guard"), 0.05)
    page.keyboard.down("Control")
    drag_to(page, card(page, "Alarm"), card(page, "Foam"), 0.95)
    page.keyboard.up("Control")
    drag_to(page, card(page, "Impact"), card(page, "Overfill"), 0.5)
    moved = {"Impact": ["Trip", "Guard"], "Overfill": ["Alarm"], "Fire": ["Foam", "Alarm"]}
    assert list(lines_of(saved_document(page, api)).items()) == list(moved.items())
    expect(page.get_by_role("application")).to_contain_text("'Alarm' stands on both sides")

    press(page, "ArrowRight", "Shift+ArrowRight", "Shift+ArrowDown")
    assert lines_of(saved_document(page, api)) == moved | {"Impact": ["Guard"], "Overfill": ["Alarm", "Trip"]}
    type_keys(page, "balarm\n")
    expect_toast(page, "is already on this line")
    field, place = (page.locator(each).bounding_box() for each in (".bow-tie-editor", ".bow-tie-ring"))
    assert abs(field["y"] - place["y"]) < 10 and field["x"] < place["x"] + 10 < field["x"] + field["width"]
    press(page, "Escape")
    card(page, "Guard").click()
    press(page, "Delete")
    expect(page.get_by_role("application")).to_contain_text("No barrier")
    document = saved_document(page, api)
    assert "Guard" not in document["events"] and "bGuard" not in document["barriers"]
    press(page, *["ControlOrMeta+z"] * 6)
    assert lines_of(saved_document(page, api)) == lines_of(small())


def test_a_stored_bow_tie_keeps_its_values_and_gains_barriers(page, api, open_model):
    open_model("pressure-tank")
    expect(card(page, "Pump overrun")).to_contain_text("0.0229")
    card(page, "Timer contacts stay closed").click()
    type_keys(page, "bPressure switch\nv0.5\ntWrong valve\nv0.1\n")
    centre = 1 - 0.99 * 0.997 * 0.9
    expect(card(page, "Pump overrun")).to_contain_text(f"{centre:.3f}")
    expect(page.get_by_role("application").get_by_role("button", name="Rupture")).to_contain_text("8.65e-4")
    assert lines_of(saved_document(page, api)) == {"TC": ["Pressure switch"], "Wrong valve": [], "TS": []}


def test_a_barrier_starts_its_fault_tree_and_keeps_its_number(page, api, open_model):
    open_model(small())
    card(page, "Alarm").click()
    type_keys(page, "v0.1\no")
    expect(page.get_by_role("treeitem", name="Alarm fails")).to_contain_text("0.100")
    page.go_back()
    expect(card(page, "Alarm")).to_contain_text("PFD 0.100")
    assert lines_of(saved_document(page, api)) == lines_of(small())


def test_two_people_add_to_one_line_at_once_and_see_each_others_comments(page, new_page, api, open_model, console):
    model = open_model(small())
    console.allow(r"ERR_FAILED.*/edits")
    bob = new_page("bob")
    api.put(f"/models/{model}/members/bob", json={"role": "editor"}).raise_for_status()
    bob.goto(f"/models/{model}")
    with edits_delayed(page):
        for who, name in ((page, "Ada"), (bob, "Bob")):
            card(who, "Fire").click()
            type_keys(who, f"b{name}'s barrier\nc{name}'s harm\nt{name}'s threat\n")
        expect_saved(bob)
    expect_saved(page, bob)
    lines = lines_of(saved_document(page, api))
    assert sorted(lines["Fire"]) == ["Ada's barrier", "Bob's barrier", "Foam"]
    assert len(lines) == 7
    card(bob, "Ada's barrier").click()
    press(bob, "m")
    expect(inspector(bob).get_by_label("Add a comment")).to_be_focused()
    type_keys(bob, "Who owns it?")
    inspector(bob).get_by_role("button", name="Comment", exact=True).click()
    expect(card(page, "Ada's barrier").locator("[data-part=comments]")).to_be_visible()


def test_barriers_are_coloured_filtered_and_listed(page, api, open_model, axe):
    open_model("storage-tank")
    page.get_by_role("button", name="View", exact=True).click()
    page.get_by_text("Colour by effectiveness").click()
    expect(card(page, "Permit for vehicles")).to_contain_text("Poor")
    open_page(page, "Barriers")
    enter(page, "Owner of Bund", "Civil")
    page.get_by_role("button", name="Filter").click()
    page.get_by_text("Owner: Instruments").click()
    expect(page.get_by_role("table", name="Barriers").locator("tbody tr")).to_have_count(2)
    axe(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Export table").click()
    edited = download.value.path().read_bytes().replace(b"Civil", b"Estates")
    page.get_by_role("button", name="Import").click()
    page.get_by_label("Table", exact=True).set_input_files({"name": "b.csv", "mimeType": "text/csv", "buffer": edited})
    expect(page.get_by_role("dialog")).to_contain_text("Changes Bund (barrier).")
    page.get_by_role("button", name="Apply").click()
    assert saved_document(page, api)["barriers"]["b-bund"]["owner"] == "Estates"
    page.go_back()
    expect(card(page, "Bund").locator("g").first).to_have_attribute("opacity", "0.25")


def slide():
    """Six threats of four barriers, and four consequences of three."""
    document = bow_tie(
        {f"T{line}": [f"P{line}{at}" for at in range(4)] for line in range(6)},
        {f"C{line}": [f"M{line}{at}" for at in range(3)] for line in range(4)},
    )
    for collection, text in (
        ("barriers", "Independent high level trip"),
        ("end_states", "Fire spreads to the next tank"),
    ):
        for key, element in document[collection].items():
            element["name"] = f"{text} {key[-2:]}"
    for line in range(6):
        document["events"][f"T{line}"]["name"] = f"Overfilling during a transfer from ship {line}"
    document["event_trees"]["e"]["hazard"] = "Petrol stored in an atmospheric tank"
    document["event_trees"]["e"]["initiator"]["name"] = "Loss of containment of petrol from the storage tank"
    return document


def test_a_full_bow_tie_is_exported_whole_and_legible_on_a_slide(page, open_model, tmp_path):
    open_model(document := slide())
    export(page, "Diagram as SVG").save_as(file := tmp_path / "slide.svg")
    svg = etree.parse(file).getroot()
    text = " ".join(line.text or "" for line in svg.iter("{*}text"))
    tree = document["event_trees"]["e"]
    parts = [*document["barriers"].values(), *document["end_states"].values(), tree["initiator"]]
    for name in (tree["hazard"], *(part["name"] for part in parts), "transfer from ship 5"):
        assert name in text
    # A wide slide is 960 by 540 points.
    scale = min(960 / int(svg.get("width")), 540 / int(svg.get("height")))
    assert min(float(line.get("font-size")) for line in svg.iter("{*}text")) * scale >= 8
    page.goto(file.as_uri())
    page.evaluate("() => document.fonts.ready")
    assert page.evaluate(OVERFLOWS) == []


@pytest.mark.parametrize("numbers", [None, {"Overfill": 0.1}])
def test_deleting_a_bow_tie_keeps_only_a_fault_tree_that_has_numbers(page, api, open_model, numbers):
    open_model(bow_tie({"Overfill": ["Alarm"]}, {"Fire": ["Foam"]}, numbers))
    page.get_by_role("link", name="Tank").click(button="right")
    page.get_by_role("menuitem", name="Delete").click()
    document = saved_document(page, api)
    assert sorted(document.get("events", [])) == (["Alarm", "Overfill"] if numbers else [])
    assert "end_states" not in document
